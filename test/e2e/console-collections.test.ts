// A collection in a real browser, from empty to signed. The tests are the steps of one story, and run in order.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { filesInZip } from '../../libs/collection/results.ts';
import { verify } from '../../libs/collection/verify/verify.ts';
import { KEYS, restClient, SECRET } from '../support/api-client.ts';
import { startBrowser } from '../support/browser.ts';
import { inventedSgml } from '../support/invented.ts';
import { lacks } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { services, until } from '../support/service.ts';
import { PAGES_TAPE, SPOILT_TAPE, TEXT_TAPE } from '../support/shelf.ts';
import { quickEngine } from '../support/typed-pages.ts';

const scratch = scratchFolders();
const start = services();
const COLLECTION = '/v1/collections/basement';

describe.skipIf(lacks('chromium'))('a collection in the console', { timeout: 300_000 }, () => {
  let api: ReturnType<typeof restClient>;
  let browser: Browser;
  let page: Page;
  let data: string;
  const faults: string[] = [];

  beforeAll(async () => {
    data = scratch();
    const settings = { ...KEYS, UNREEL_DATA_DIR: data, UNREEL_TESSERACT: quickEngine(scratch()) };
    api = restClient((await start('serve', settings)).url, SECRET);
    browser = await startBrowser();
    page = await browser.newPage();
    page.setDefaultTimeout(90_000);
    page.on('pageerror', (error) => faults.push(String(error)));
    page.on('console', (message) => /Content Security/i.test(message.text()) && faults.push(message.text()));
    await page.addInitScript(`sessionStorage.setItem('unreel-key', '${SECRET}')`);
  });
  afterAll(() => browser?.close());
  afterEach(() => expect(faults).toEqual([]));

  const link = (name) => page.getByRole('link', { name, exact: true }).first();
  const button = (name) => page.getByRole('button', { name, exact: true }).first();
  const region = (name) => page.getByRole('region', { name, exact: true });
  const see = (text) => page.getByText(text).first().waitFor();
  const verdictIs = (title) => page.locator('.heading').getByText(title, { exact: true }).waitFor();
  const file = (name, bytes) => ({ name, mimeType: '', buffer: Buffer.from(bytes) });
  async function pick(control, files) {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), control.click()]);
    await chooser.setFiles(files);
  }
  async function download(control) {
    const [saved] = await Promise.all([page.waitForEvent('download'), control.click()]);
    return saved.path();
  }
  const saved = async (control) => readFileSync(await download(control), 'utf8');
  async function decide(name, reason, effect, correction?) {
    await button(name).click();
    if (correction) await page.getByLabel('An edited copy').setInputFiles(correction);
    await page.getByLabel('Reason').fill(reason);
    await page.getByLabel('Decided by').fill('Registry');
    await button('Continue').click();
    await page.getByRole('dialog').getByText(effect).waitFor();
    await button('Confirm').click();
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  }

  it('is started under a name that no other has, in any case', async () => {
    await page.goto(`${api.url}/#/collections`);
    for (const name of ['basement', 'Basement']) {
      await link('Collections').click();
      await button('New collection').click();
      await page.getByLabel('Name').fill(name);
      await button('Create').click();
      await see(name === 'basement' ? 'There are no documents.' : 'There is already a collection called basement.');
    }
    await button('Cancel').click();
    await link('basement').click();
  });

  it('takes a dropped folder, and shows what is open', async () => {
    const shelf = join(scratch(), 'shelf');
    mkdirSync(join(shelf, 'Kästen'), { recursive: true });
    writeFileSync(join(shelf, 'Kästen', 'spoilt.aws'), SPOILT_TAPE);
    writeFileSync(join(shelf, 'texts.aws'), TEXT_TAPE);
    const { x, y } = await page.locator('.drop').boundingBox();
    const devtools = await page.context().newCDPSession(page);
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      const dragged = { items: [], files: [shelf], dragOperationsMask: 1 };
      await devtools.send('Input.dispatchDragEvent', { type, x: x + 20, y: y + 20, data: dragged });
    }
    await see('1 medium is to be read again');
    await region('To settle').getByText('shelf.tar/Kästen/spoilt.aws').first().waitFor();
    await link('EP9000004A1').waitFor();
  });

  it('shows the jobs that are being converted', async () => {
    // A real job ends too soon to be caught running, so the answers are changed to say that it still is.
    const [collection, [job]] = [await api.json(COLLECTION), (await api.json('/v1/jobs')).items];
    const running = { ...job, state: 'running', progress: { ...job.progress, percent: 40 } };
    await page.route(`**${COLLECTION}`, (route) => route.fulfill({ json: { ...collection, converting: 1 } }));
    await page.route(/jobs\?collection=basement&state=/, (route) => route.fulfill({ json: { items: [running] } }));
    await page.reload();
    expect(await region('Being converted').innerText()).toMatch(/shelf\.tar\s+Converting 40%/);
    await page.unrouteAll({ behavior: 'wait' });
  });

  it('accepts damage with a reason, and withdraws that', async () => {
    await decide('Accept: EP9000004A1', 'On no copy', 'EP9000004A1 stays damaged');
    await verdictIs('Ready to sign off, with reservations');
    await link('Decisions').click();
    await decide('Withdraw: EP9000004A1', 'A copy was found', 'no longer holds');
    await see('Withdrawn by Registry');
    await verdictIs('Not ready to sign off');
  });

  it('resumes the upload of another reading after a network cut, and after a reload', async () => {
    const reading = join(scratch(), 'second-reading.aws');
    writeFileSync(reading, PAGES_TAPE);
    const offsets: number[] = [];
    let isCut = false;
    // The first two attempts each get 1,000 bytes through before the connection is cut.
    await page.route('**/v1/uploads/*', async (route) => {
      if (isCut) return route.abort();
      if (route.request().method() !== 'PATCH') return route.continue();
      const offset = Number(route.request().headers()['upload-offset']);
      if (offsets.push(offset) > 2) return route.continue();
      await route.fetch({ postData: readFileSync(reading).subarray(offset, offset + 1000) });
      isCut = true;
      return route.abort();
    });
    await link('Overview').click();
    await pick(button('Add a reading: EP9000004A1'), reading);
    await link('Collections').click();
    await region('Uploads').getByText('Connection lost').waitFor();
    isCut = false;
    await until(() => isCut);
    await link('basement').click();
    await page.reload();
    await see('The upload did not finish');
    isCut = false;
    await pick(button('Choose files'), reading);
    await region('Uploads').waitFor({ state: 'detached' });
    expect(offsets).toEqual([0, 1000, 2000]);
    await verdictIs('Ready to sign off');
  });

  it('chooses between readings that differ, and removes a medium', async () => {
    for (const title of ['Pump', 'Pomp'])
      await api.convert(inventedSgml({ number: '7', title }), `?collection=basement&name=${title}.sgm`);
    await page.reload();
    const other = page.locator('.side', { hasNotText: 'in use' });
    const [, title] = /from (\w+)\.sgm/.exec(await other.innerText());
    await decide(`Use this reading: EP0000007A1 from ${title}.sgm`, 'As printed', 'is corrected');
    await region('To settle').waitFor({ state: 'detached' });
    expect(JSON.stringify((await api.json(`${COLLECTION}/documents/EP0000007A1`)).titles)).toContain(title);
    await decide('Remove: shelf.tar/Kästen/spoilt.aws', 'A bad reading', 'leaves the collection');
    await region('Media').getByText('spoilt.aws').waitFor({ state: 'detached' });
  });

  it('corrects any publication with an edited file', async () => {
    const xml = await (await api.call(`${COLLECTION}/files/documents/EP0000007A1/EP0000007A1.xml`)).text();
    await link('Decisions').click();
    const edited = file('edited.xml', xml.replace(/P[ou]mp/, 'Valve'));
    await decide('Correct: any publication', 'A misprint', 'of EP0000007A1 is corrected', edited);
    expect(JSON.stringify((await api.json(`${COLLECTION}/documents/EP0000007A1`)).titles)).toContain('Valve');
  });

  it("keeps the office's list for the verdict and the report, and compares again when a medium joins", async () => {
    await link('Office’s list').click();
    await pick(button('Choose a file'), file('letter.pdf', '%PDF-1.4\n'));
    await page.getByRole('alert').waitFor();
    const numbers = Array.from({ length: 30 }, (_, index) => 8000001 + index);
    await pick(button('Choose a file'), file('EP.txt', numbers.map((number) => `EP,${number},A1,\r\n`).join('')));
    await verdictIs('Not ready to sign off');
    await button('Next').click();
    await decide('Accept: EP8000030A1', 'Never delivered', 'is on no medium');
    await region('Findings').getByText('Accepted').waitFor();

    await api.convert(inventedSgml({ number: '8000001' }), '?collection=basement&name=late.sgm');
    await link('Overview').click();
    await see('28 publications that the office lists are missing');
    const report = await api.json(`${COLLECTION}/report?format=json`);
    expect(report.verdict).toEqual((await api.json(COLLECTION)).verdict);
    await link('See the findings').click();
    const rows = (await saved(link('Save all findings as CSV'))).split('\r\n').filter((row) => /^missing/.test(row));
    expect([rows.length, rows.at(-1)]).toEqual([29, 'missing,EP,8000030,A1,,,,,,true']);
    await button('Delete EP.txt').click();
    await button('Delete for good').click();
    await verdictIs('Ready to sign off, with reservations');
  });

  it('reads the page images by OCR', async () => {
    await link('OCR, check, export').click();
    await page.getByLabel('Languages of the pages').fill('en');
    await button('Start OCR').click();
    await see('OCR has finished. It worked through');
    expect((await api.json(`${COLLECTION}/documents/EP9000004A1`)).ocr.languages).toEqual(['en']);
  });

  it('exports', async () => {
    const bag = await verify(await filesInZip(await download(link('Download BagIt'))));
    expect(bag).toMatchObject({ type: 'bag', intact: true });
    const st96 = await filesInZip(await download(link('Download ST.96')));
    expect(await st96.size('EP9000004A1/page0001.tif')).toBeGreaterThan(0);
    expect((await saved(link('Download JSON Lines'))).trim().split('\n')).toHaveLength(7);
    expect(await saved(link('Download Parquet'))).toMatch(/^PAR1.*PAR1$/s);
    await expect.poll(() => page.getByText('Last exported on').count()).toBe(4);
  });

  it('checks the stored files, and is not ready while one is gone', async () => {
    await button('Check the stored files').click();
    await see('matched their checksums');
    expect((await api.json(`${COLLECTION}/report?format=json`)).verification.intact).toBe(true);
    const stored = readdirSync(data, { recursive: true }).map(String);
    for (const path of stored) if (path.endsWith('EP9000003A1/page0001.tif')) rmSync(join(data, path));
    await button('Check the stored files').click();
    await see('Restore the files');
    await verdictIs('Not ready to sign off');
    expect(await saved(link('Report'))).toContain('Not ready to sign off');
    const bag = api.call(`${COLLECTION}/export?format=bagit`).then((response) => response.arrayBuffer());
    await expect(bag).rejects.toThrow();
    await link('OCR, check, export').click();
    await see('The last export is not whole. No bag was made');
  });

  it('finds a publication, shows its pages, and is deleted', async () => {
    await link('Documents').click();
    await page.getByRole('searchbox').fill('EP 9 000 004 A1');
    await page.keyboard.press('Enter');
    await see('1 of 7 documents');
    await link('EP9000004A1').click();
    const firstPage = page.locator('.desk').getByAltText('page0001.tif');
    await until(() => firstPage.evaluate((image: any) => image.naturalWidth));
    await page.locator('.trail').getByText('basement').click();
    await link('Jobs').click();
    await link('late.sgm').waitFor();
    await button('Delete basement').click();
    await button('Delete for good').click();
    await see('No collections yet');
  });
});
