import { readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { KEYS, restClient, SECRET } from '../support/api-client.ts';
import { startBrowser } from '../support/browser.ts';
import { lacks } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { services, until } from '../support/service.ts';
import { PAGES_TAPE, SPOILT_TAPE, TEXT_TAPE } from '../support/shelf.ts';

const scratch = scratchFolders();
const start = services();

it.skipIf(lacks('chromium'))('takes a shelf from a bad reading to its report, in the console', async () => {
  const api = restClient((await start('serve', { ...KEYS, UNREEL_DATA_DIR: scratch() })).url, SECRET);
  const browser = await startBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(60_000);
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(String(error)));
  page.on('console', (message) => /Content Security/i.test(message.text()) && faults.push(message.text()));
  const link = (name) => page.getByRole('link', { name, exact: true }).first();
  const button = (name) => page.getByRole('button', { name, exact: true });
  const see = (text) => page.getByText(text).first().waitFor();
  const choose = (name, buffer) => page.locator('[type=file]').setInputFiles({ name, mimeType: '', buffer });
  async function saved(control) {
    const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
    return readFileSync(await download.path(), 'utf8');
  }

  await page.addInitScript(`sessionStorage.setItem('unreel-key', '${SECRET}')`);
  await page.goto(`${api.url}/#/collections`);
  await see('No collections yet');
  await link('convert a medium').click();
  await page.getByText('Options').click();
  await page.getByLabel('Add to collection').fill('basement');
  await choose('spoilt.aws', Buffer.from(SPOILT_TAPE));
  await see('Partly converted');
  await api.convert(TEXT_TAPE, '?collection=basement&name=a-sound-one.aws');
  await link('basement').click();
  await see('1 medium is to be read again');
  expect(await page.getByRole('row').nth(1).innerText()).toMatch(/spoilt\.aws.*Read again/s);

  await choose('second-reading.aws', Buffer.from(PAGES_TAPE));
  await see('Nothing to report');
  await link('Collections').click();
  await page.getByText('Ready to sign off', { exact: true }).waitFor();
  await link('basement').click();
  expect(await saved(link('Report'))).toContain('second-reading.aws');
  await link('Authority file').click();
  // The tab before has a file input too.
  await see('See what is missing');
  await choose('EP.txt', Buffer.from('EP,9000009,A1,\r\n'));
  expect(await saved(button('Download the report with these findings'))).toContain('9000009');

  await link('Documents').click();
  await page.getByRole('searchbox').fill('EP 9 000 004 A1');
  await page.keyboard.press('Enter');
  await see('1 of 5 documents');
  await link('EP9000004A1').click();
  await until(() =>
    page
      .locator('.desk')
      .getByAltText('page0001.tif')
      .evaluate((image: any) => image.naturalWidth),
  );
  await page.locator('.trail').getByText('basement').click();
  await link('Jobs').click();
  await link('a-sound-one.aws').waitFor();
  await button('Delete basement').click();
  await button('Delete for good').click();
  await see('No collections yet');
  expect(faults).toEqual([]);
});
