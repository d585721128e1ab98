import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { subset } from 'semver';
import { packagePath } from '../files/package-root.js';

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
