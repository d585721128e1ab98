import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { chromium } from 'playwright-core';
import {
  expectRun,
  feature,
  findProgram,
  folderWith,
  needs,
  READS_A,
  slowTest,
} from '../dev/testing/helpers/cli.js';

const TITLE = '<img src=x onerror=alert(1)> & "quotes" ]]> \x1b[31m\x01';
const SHOWN = '<img src=x onerror=alert(1)> & "quotes" ]]> \\e[31m\\x01';
const steps = [
  'the program calls keypad(stdscr, TRUE)',
  'the terminal sends "</td><b>\\x07\\e"',
  'the program calls flushinp(); timeout(50); getch()',
];
const cwd = folderWith({ 'keys/a.feature': feature({ [TITLE]: steps, fine: READS_A }) });
const reports = [
  '--report',
  'r.html',
  '--report',
  'r.json',
  '--report',
  'r.xml',
  '--format',
  'junit:cucumber.xml',
];
const { stdout } = await expectRun(
  ['run', '.', '--fault', 'timeout-3ms-late', ...reports],
  1,
  '1 passed, 1 failed',
  { cwd },
);

test('titles and bytes stay text in the terminal', () => {
  assert.ok(stdout.includes(SHOWN));
  assert.doesNotMatch(stdout, /[\0-\x09\x0b-\x1f]/);
});

slowTest(
  'Chromium shows the scores and the timeline, as text, and fetches nothing',
  needs('chromium'),
  async (t) => {
    const browser = await chromium.launch({ executablePath: findProgram('chromium') });
    t.after(() => browser.close());
    const page = await browser.newPage({ viewport: { width: 400, height: 800 } });
    const requests = [];
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(`file://${cwd}/r.html`);

    assert.equal(requests.length, 1);
    assert.equal(await page.locator('img, script').count(), 1);
    const shown = () => page.locator('[data-item]:visible > summary').allInnerTexts();
    assert.deepEqual(await shown(), [`mismatch a.feature: ${SHOWN}`, 'match a.feature: fine']);
    assert.equal(await page.locator('.totals').innerText(), 'new failures: 1, passed: 1');
    assert.match(await page.locator('.cause summary').innerText(), /3ms late/);
    assert.match(await page.locator('.scores').first().innerText(), /keys\s+50%\s+1\s+1\s+0/);
    await page.getByLabel('Search').fill('FINE');
    assert.deepEqual(await shown(), ['match a.feature: fine']);
    await page.getByText('Its scenarios').click();
    await page.locator('[data-item]:visible', { hasText: 'mismatch' }).waitFor();
    assert.deepEqual(await shown(), [`mismatch a.feature: ${SHOWN}`]);
    assert.match(
      await page.locator('.timeline').first().innerText(),
      /sends "<\/td><b>\\x07\\e"[^]*timer is set for 50ms\s+a timer is set for 53ms[^]*53\s+getch\(\) returns ERR/,
    );
    assert.ok(await page.evaluate('document.documentElement.scrollWidth <= innerWidth'));

    await expectRun(['run', '.', '--report', 'before.json'], 0, undefined, { cwd });
    const compared = await expectRun(
      ['compare', 'before.json', 'r.json', '--report', 'both.html'],
      0,
      undefined,
      { cwd },
    );
    assert.match(compared.stdout, /all +100% +50%[^]*Match only in before: 1/);
    await page.goto(`file://${cwd}/both.html`);
    assert.equal(
      await page.locator('section').first().locator('tbody tr').innerText(),
      `a.feature: ${SHOWN}\tmatch\tmismatch`,
    );

    for (const file of ['r.xml', 'cucumber.xml']) {
      const parse = (text) => {
        const document = new globalThis.DOMParser().parseFromString(text, 'text/xml');
        return [
          document.querySelector('parsererror')?.textContent,
          document.querySelector('failure').parentNode.getAttribute('name'),
        ];
      };
      const [error, name] = await page.evaluate(parse, readFileSync(join(cwd, file), 'utf8'));
      assert.equal(error, undefined);
      assert.ok(name.endsWith(SHOWN), name);
    }
  },
);
