import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { execa } from 'execa';
import { subset } from 'semver';
import { packagePath } from '../files/package-root.js';
import { folderWith } from './testing/helpers/cli.js';

test('every Node that the package allows is allowed by what it installs', () => {
  const { '': own, ...others } = JSON.parse(readFileSync(packagePath('package-lock.json'), 'utf8')).packages;
  const stricter = Object.entries(others).filter(
    ([, { dev, engines }]) => !dev && engines?.node && !subset(own.engines.node, engines.node),
  );
  assert.deepEqual(
    stricter.map(([path, { engines }]) => `${path} ${engines.node}`),
    [],
  );
});

test('a release that has left the mirror does not turn CI red', async () => {
  const bin = folderWith();
  writeFileSync(`${bin}/debootstrap`, '#!/bin/sh\necho "E: Failed getting release file"; exit 1\n', {
    mode: 0o755,
  });
  const { stdout } = await execa(packagePath('.ci/versions'), ['bullseye'], {
    env: { PATH: `${bin}:${process.env.PATH}` },
  });
  assert.match(stdout, /Failed getting release file\nNOT PLAYED: bullseye/);
});
