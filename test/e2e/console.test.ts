// The console in a real browser, used as a records manager would.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { damagedSgml, KEYS, restClient, SECRET, sgml } from '../support/api-client.ts';
import { startBrowser } from '../support/browser.ts';
import { inventedImage, inventedSgml } from '../support/invented.ts';
import { lacks, ROOT } from '../support/needs.ts';
import { st33Records } from '../support/record-writer.ts';
import { scratchFolders } from '../support/scratch.ts';
import { services, until } from '../support/service.ts';
import { writeTape } from '../support/tape-writer.ts';

const scratch = scratchFolders();
const start = services();
const SAMPLE = readFileSync(join(ROOT, 'examples/sample.aws'));

describe.skipIf(lacks('chromium'))('the console', () => {
  let browser: Browser;
  let api: ReturnType<typeof restClient>;
  let page: Page;
  /** Uncaught errors, breaches of the policy, and requests to anywhere else. */
  let faults: string[] = [];

  beforeAll(async () => {
    api = restClient((await start('serve', { UNREEL_DATA_DIR: scratch() })).url);
    browser = await startBrowser();
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    await page?.close();
    expect(faults).toEqual([]);
  });

  async function open(address = '', { url = api.url, ...options } = {}) {
    faults = [];
    page = await browser.newPage(options);
    page.setDefaultTimeout(90_000);
    page.on('pageerror', (error) => faults.push(String(error)));
    page.on('console', (message) => /Content Security/i.test(message.text()) && faults.push(message.text()));
    page.on('request', (request) => request.url().includes(url) || faults.push(request.url()));
    return page.goto(`${url}/${address}`);
  }
  const openJob = async (input, rest = '', query = '') => open(`#/jobs/${(await api.convert(input, query)).id}${rest}`);
  const button = (name) => page.getByRole('button', { name, exact: true });
  const link = (name) => page.getByRole('link', { name, exact: true });
  const see = (text) => page.getByText(text).first().waitFor();
  const shown = (name) =>
    until(() =>
      page
        .locator('.desk, .paper')
        .getByAltText(name)
        .evaluate((image: any) => image.naturalWidth),
    );
  const choose = (name, buffer) => page.locator('[type=file]').setInputFiles({ name, mimeType: '', buffer });
  async function saved(control) {
    const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
    return [download.suggestedFilename(), readFileSync(await download.path(), 'latin1').slice(0, 4)];
  }

  it('converts the sample, finds a document, downloads it and deletes the job', async () => {
    expect((await open()).headers()['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
    await see('No jobs yet');
    await button('Try the sample').click();
    await see('AWS tape image');
    await see('Nothing to report');
    await link('Documents').click();
    await page.getByRole('searchbox').fill('warmetech* NOT');
    await page.keyboard.press('Enter');
    await see('A word to search for is missing');
    await page.getByRole('searchbox').fill('warmetech*');
    await page.keyboard.press('Enter');
    await see('1 of 3 documents');
    await link('EP9000002A1').click();
    await shown('imgaf001.tif');
    expect(await saved(link('Download document'))).toEqual(['EP9000002A1.zip', 'PK\x03\x04']);
    await page.goBack();
    await see('1 of 3 documents');
    expect(await page.getByRole('searchbox').inputValue()).toBe('warmetech*');
    await button('Delete sample.aws').click();
    await button('Delete for good').click();
    await see('No jobs yet');
  });

  it.each(['sdobi', 'ice'])('shows a front page, text and drawings from %s', async (biblio) => {
    await openJob(SAMPLE, '/documents/EP9000001A1', `?biblio=${biblio}`);
    const front = await page.locator('.front').innerText();
    expect(front).toMatch(/Transport for brittle magnetic tape.*G11B 15\/43.*94900001\.0.*1994-11-03/s);
    expect(front).toMatch(/Priority\n[^\n]*1993-11-18.*Example Reel Works Ltd, 1 Sample Street.*Sample Inventor/s);
    expect(await page.locator('.paper h3').allInnerTexts()).toEqual(['Abstract', 'Description', 'Claims', 'Drawings']);
    expect(await page.locator('.paper b').innerText()).toBe('characterised in that');
    await link('Open imgf0002.tif').click();
    await see('of 3');
    await shown('imgf0002.tif');
    await link('XML').click();
    await see(biblio === 'ice' ? '<bibliographic-data' : '<SDOBI');
  });

  it('submits with the options chosen, and lists jobs by state', async () => {
    await api.convert('Not a tape.', '?name=letter.txt');
    await open();
    await page.getByText('Options').click();
    await page.getByLabel('Bibliographic data').selectOption('ice');
    await page.getByLabel('Stored as').selectOption('true');
    await button('Try the sample').click();
    await see('Nothing to report');
    const [job] = (await api.json('/v1/jobs?limit=1')).items;
    expect(job).toMatchObject({ packed: true, options: { biblio: 'ice', pdf: false, encoding: null } });
    await page.goBack();
    await link('sample.aws').waitFor();
    await page.getByLabel('Show').selectOption('failed');
    await link('sample.aws').waitFor({ state: 'detached' });
    await link('letter.txt').waitFor();
    await page.getByLabel('Show').selectOption('cancelled');
    await see('No such jobs');
  });

  it('turns, zooms and jumps through pages, by mouse and by keyboard', async () => {
    await openJob(SAMPLE, '/documents/EP9000003A1');
    await shown('page0001.tif');
    await button('Drawings').click();
    await shown('page0003.tif');
    expect(await saved(button('Drawings as PDF'))).toEqual(['EP9000003A1-drawings.pdf', '%PDF']);
    await page.keyboard.press('ArrowLeft');
    await shown('page0002.tif');
    const box = () => page.locator('.desk, .paper').getByAltText('page0002.tif').boundingBox();
    const fitted = await box();
    await button('Zoom in').click();
    await until(async () => (await box()).width > fitted.width);
    await page.keyboard.press('r');
    await until(async () => (await box()).width > (await box()).height);
  });

  it('puts the frames of a page in their places', async () => {
    const frame = (number, y) => ({
      ...inventedImage(number),
      items: { page: 1, pages: 1, frame: number, lastFrame: 2, y },
    });
    await openJob(
      writeTape(st33Records({ number: '1', pages: [frame(1, 0), frame(2, 1485)] })),
      '/documents/EP0000001A1',
    );
    await shown('page0001-0002.tif');
    const [sheet, lower] = [
      await page.locator('.sheet').boundingBox(),
      await page.locator('.sheet .preview').last().boundingBox(),
    ];
    expect((lower.y - sheet.y) / sheet.height).toBeCloseTo(0.5);
  });

  it('takes a dropped file, marks its damage and leads to the document', async () => {
    await open();
    const dataTransfer = await page.evaluateHandle((text) => {
      const dropped = new DataTransfer();
      dropped.items.add(new File([text], 'cut.sgm'));
      return dropped;
    }, String(damagedSgml()));
    await page.locator('.drop').dispatchEvent('drop', { dataTransfer });
    await see('Partly converted');
    await page.locator('.group').getByRole('link', { name: 'EP9000002A1' }).first().waitFor();
    await page.getByRole('link', { name: /^EP9000002A1, damaged/ }).press('Enter');
    await page.getByRole('heading', { name: 'EP 9000002 A1' }).waitFor();
    await page.getByRole('alert').first().waitFor();
  });

  it('takes a chosen folder, and offers to try again if the upload is refused', async () => {
    const folder = scratch();
    writeFileSync(join(folder, `${'long '.repeat(30)}.sgm`), sgml(2));
    await open();
    await page.route('**/v1/uploads', (route) => route.fulfill({ status: 507, json: { detail: 'It is full.' } }), {
      times: 1,
    });
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Choose a folder').click()]);
    await chooser.setFiles(folder);
    await see('The upload failed. It is full.');
    await button('Try again').click();
    await see('Nothing to report');
    await link('Documents').click();
    await link('EP9000002A1').waitFor();
  });

  it('keeps markup in a tape’s text as text', async () => {
    const hostile = '<img src=x onerror=alert(1)>';
    const escaped = hostile.replace('<', '&lt;').replace('>', '&gt;');
    const text = inventedSgml({
      number: '1',
      title: escaped,
      applicant: escaped,
      body: `<SDODE><P>${escaped}</SDODE>`,
    });
    await openJob(text, '/documents/EP0000001A1', `?name=${encodeURIComponent(hostile)}`);
    expect((await page.locator('.paper').innerText()).split(hostile)).toHaveLength(4);
    expect(await page.locator('main img').count()).toBe(0);
  });

  it('says why a job failed, and that another is not there', async () => {
    await open();
    await choose('letter.pdf', Buffer.from('%PDF-1.4\n'));
    expect(await page.getByRole('alert').innerText()).toMatch(/PDF/);
    await page.goto(`${api.url}/#/jobs/none`);
    await see('There is no such job');
  });

  it('shows the overview for a view that a job does not have', async () => {
    await openJob(sgml(1), '/mistyped');
    await see('Nothing to report');
  });

  it.each(['sdobi', 'ice'])('prints an international publication from %s without its gazette', async (biblio) => {
    const b871 = '<B871><DNUM><PNUM>WO9800001</PNUM></DNUM><DATE>19980108</DATE><BNUM>199801</BNUM></B871>';
    const text = String(sgml(1)).replace('</B100>', `$&<B800><B870>${b871}</B870></B800>`);
    await openJob(text, '/documents/EP9000001A1', `?biblio=${biblio}`);
    expect(await page.locator('.item', { hasText: '(87)' }).locator('dd').innerText()).toMatch(/9800001 1998-01-08$/);
  });

  it('shows progress, and cancels', async () => {
    // A real job ends too soon to be caught running, so this one's answers are held back.
    const job = await api.convert(sgml(1));
    let state = 'running';
    await open();
    await page.route(`**${job.links.self}`, (route) =>
      route.fulfill({ json: { ...job, state, progress: { ...job.progress, percent: 40 } } }),
    );
    await page.route(`**${job.links.cancel}`, (route) => {
      state = 'cancelled';
      return route.continue();
    });
    await page.goto(`${api.url}/#/jobs/${job.id}`);
    expect(await page.getByRole('progressbar').getAttribute('value')).toBe('40');
    await button('Cancel upload').click();
    await see('This job was cancelled');
  });

  it('retries once on a double click, although Cancel takes the place of Retry', async () => {
    const job = await api.convert('Not a tape.');
    const posts: string[] = [];
    await open();
    await page.route(`**${job.links.self}`, (route) =>
      route.fulfill({ json: posts.length ? { ...job, state: 'queued' } : job }),
    );
    await page.route(`**${job.links.self}/*`, (route) => {
      posts.push(route.request().url().split('/').at(-1));
      return route.fulfill({ json: job });
    });
    await page.goto(`${api.url}/#/jobs/${job.id}`);
    await button('Retry').click();
    await button('Cancel upload').hover();
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    await page.reload();
    expect(posts).toEqual(['retry']);
  });

  it('keeps the filter on reload, and steps back when the only job of a later batch is deleted', async () => {
    for (const name of ['older.txt', 'newer.txt']) await api.convert('Not a tape.', `?name=${name}`);
    const failed = (await api.json('/v1/jobs?state=failed')).items;
    const { next } = await api.json(`/v1/jobs?state=failed&limit=${failed.length - 1}`);
    await open(`#/?state=failed&after=${next}`);
    await page.reload();
    await see('Page 2');
    await button(`Delete ${failed.at(-1).inputs[0].name}`).click();
    await button('Delete for good').click();
    await link('newer.txt').waitFor();
    expect(await page.getByLabel('Show').inputValue()).toBe('failed');
  });

  it('searches all the text, and links each passage to its place', async () => {
    await openJob(SAMPLE, '/documents?kind=A1');
    await page.getByRole('searchbox').fill('characterised');
    await page.keyboard.press('Enter');
    const passage = page.locator('.passage').first();
    expect(await passage.locator('mark').first().innerText()).toBe('characterised');
    expect(await passage.getByRole('link').getAttribute('href')).toMatch(
      /view=text&section=claims.*find=characterised/,
    );
    expect((await passage.boundingBox()).y).toBeLessThan(600);
    await page.getByRole('searchbox').fill('G 11 B 15/43');
    await page.keyboard.press('Enter');
    await passage.waitFor({ state: 'detached' });
    await see('Transport for brittle magnetic tape');
  });

  it('pages through documents, and keeps the scroll position on Back and reload', async () => {
    await openJob(sgml(60), '/documents');
    const scrolled = () => page.evaluate(() => scrollY);
    await link('EP9000045A1').scrollIntoViewIfNeeded();
    const position = await scrolled();
    expect(position).toBeGreaterThan(500);
    await link('EP9000045A1').click();
    await page.locator('.paper').waitFor();
    await page.goBack();
    await expect.poll(scrolled).toBe(position);
    await page.reload();
    await expect.poll(scrolled).toBe(position);
    await button('Next').click();
    await link('EP9000051A1').waitFor();
    await button('Previous').click();
    await link('EP9000001A1').waitFor();
  });

  it('compares a job with an authority file', async () => {
    await openJob(sgml(1), '/authority');
    await page.setViewportSize({ width: 360, height: 700 });
    await choose('list.csv', Buffer.from('EP;9000001;A1;06/01/1999\nEP;9000007;B1;06/01/1999\n'));
    await see('Line 1');
    await page.getByLabel('01/02/2003 means').selectOption('dmy');
    await button('Compare again').click();
    expect(await page.getByRole('region', { name: 'Missing', exact: true }).innerText()).toMatch(
      /In the authority file\s+In this job\s+EP9000007B1\s+1999-01-06/,
    );
    expect(await saved(page.getByRole('link', { name: /^EP_AF.*txt$/ }))).toEqual([expect.any(String), 'EP,9']);
  });

  it('fits a narrow window, and follows the theme until another is chosen', async () => {
    const job = `#/jobs/${(await api.convert(SAMPLE)).id}`;
    await open('', { viewport: { width: 360, height: 700 }, colorScheme: 'dark' } as any);
    for (const [address, last] of [
      [job, '.tape'],
      [`${job}/documents?kind=A1`, 'td'],
      [`${job}/documents/EP9000001A1`, '.paper'],
      [`${job}/documents/EP9000003A1`, '.sheet'],
    ]) {
      await page.goto(`${api.url}/${address}`);
      await page.locator(last).first().waitFor();
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
    }
    const red = () =>
      page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.documentElement).backgroundColor)));
    expect(await red()).toBeLessThan(50);
    await page.getByLabel('Theme').selectOption('light');
    await until(async () => (await red()) > 200);
  });

  it('asks for a key, and then shows pictures and downloads with it', async () => {
    await open('', { url: (await start('serve', { UNREEL_DATA_DIR: scratch(), ...KEYS })).url });
    await page.getByLabel('API key').fill('wrong');
    await page.keyboard.press('Enter');
    await see('That key was not accepted');
    await page.getByLabel('API key').fill(SECRET);
    await page.keyboard.press('Enter');
    await button('Try the sample').click();
    expect(await saved(link('Download everything'))).toEqual([expect.stringMatching(/^unreel-.*zip$/), 'PK\x03\x04']);
    await page.getByRole('link', { name: /^EP9000003A1/ }).click();
    await shown('page0001.tif');
    await button('Forget key').click();
    await see('Enter your API key');
    expect(await page.evaluate(() => sessionStorage.length)).toBe(0);
  });
});
