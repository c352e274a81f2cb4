// A document's text in a real browser, on the screen and on paper.
import { spawnSync } from 'node:child_process';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { restClient } from '../support/api-client.ts';
import { startBrowser } from '../support/browser.ts';
import { inventedMixed, inventedSgml } from '../support/invented.ts';
import { lacks } from '../support/needs.ts';
import { st35Records } from '../support/record-writer.ts';
import { scratchFolders } from '../support/scratch.ts';
import { services, until } from '../support/service.ts';
import { writeTape } from '../support/tape-writer.ts';

const scratch = scratchFolders();
const start = services();

describe.skipIf(lacks('chromium', 'pdfimages'))("a document's text in the console", () => {
  let browser: Browser;
  let api: ReturnType<typeof restClient>;
  beforeAll(async () => {
    api = restClient((await start('serve', { UNREEL_DATA_DIR: scratch() })).url);
    browser = await startBrowser();
  });
  afterAll(() => browser?.close());

  async function open(input, prepare = async (_: Page) => {}) {
    const page = await browser.newPage({ viewport: { width: 1100, height: 300 } });
    await prepare(page);
    page.setDefaultTimeout(90_000);
    await page.goto(`${api.url}/#/jobs/${(await api.convert(input)).id}/documents/EP9000001A1`);
    await page.locator('.paper').waitFor();
    return page;
  }

  it('shows formulae, tables, notes, a search report and what was set aside', async () => {
    const body = `<SDODE><P>x<SP>a<SP>b</SP></SP><FOO FN=1>A note</FOO><DF NUM="(1)"><FRAC>1<OVER>2</FRAC></DF>
      <TAB CO=3><ROW><CEL CB=2 CE=3>wide<ROW><CEL>1<CEL>2<CEL>3</TAB></SDODE>
      <SDODR>A legend</SDODR><SDOSR><B560><B561><DNUM>123<CTRY>US</B561><B563>X<B564>1-4</SDOSR>`;
    const page = await open(Buffer.from(inventedSgml({ number: '9000001', title: '10<SP>3</SP> cells', body })));
    const box = (selector) => page.locator(selector).boundingBox();
    expect(await page.locator('.front h2').innerText()).toBe('10³ cells');
    expect(await page.locator('sup sup').innerText()).toBe('b');
    expect(await page.locator('.note').innerText()).toBe('A note');
    expect((await box('mfrac > :first-child')).y).toBeLessThan((await box('mfrac > :last-child')).y);
    expect((await box('td:text-is("wide")')).x).toBe((await box('td:text-is("2")')).x);
    expect(await page.locator('tr:has-text("US 123")').innerText()).toBe('X\tUS 123\t1-4');
    expect(await page.locator('.front details').textContent()).toContain('SDODR: A legend');
  });

  it("shows a US grant's relations, a formula's spaces, and a bar over all that it covers", async () => {
    const math = `<mn>1</mn><mtext>&emsp;</mtext><mn>2</mn><mover><mrow><mi>x</mi><mo>+</mo><mi>y</mi></mrow><mo>_</mo></mover>`;
    const page = await open(
      Buffer.from(`<PATDOC CY=EP DNUM=9000001 KIND=A1><SDOBI><B600><B680US><DOC><DNUM><PDAT>60/1</PDAT></DNUM></DOC></B680US></B600></SDOBI>
      <SDODE><PARA><math>${math}</math></PARA></SDODE></PATDOC>`),
    );
    const related = page.locator('.item', { hasText: '(60)' }).locator('dd');
    expect(await related.allInnerTexts()).toEqual(['previously-filed-application: EP 60/1']);
    expect((await page.locator('mtext').boundingBox()).width).toBeGreaterThan(5);
    const barred = page.locator('[data-notation=top]');
    expect(await barred.textContent()).toBe('x+y');
    expect(await barred.evaluate((row) => getComputedStyle(row).borderWidth)).toBe('1px 0px 0px');
  });

  it('prints every drawing, seen or not', async () => {
    const page = await open(writeTape(st35Records(inventedMixed(0, 11))));
    await until(async () => (await page.locator('.paper img').count()) === 11);
    const listed = spawnSync('pdfimages', ['-list', '-'], { input: await page.pdf(), encoding: 'utf8' }).stdout;
    expect(listed.match(/^ *\d+ +\d+ image /gm)).toHaveLength(11);
  });

  it('waits for the drawings on Ctrl+P, and says on paper which are missing if the browser does not wait', async () => {
    let release = () => {};
    const held = new Promise<void>((resolve) => {
      release = resolve;
    });
    const page = await open(writeTape(st35Records(inventedMixed(0, 11))), async (fresh) => {
      await fresh.route('**/previews/**', (route) => held.then(() => route.continue()));
    });
    const early = spawnSync('pdftotext', ['-', '-'], { input: await page.pdf(), encoding: 'utf8' }).stdout;
    expect(early.match(/loaded/g)).toHaveLength(11);
    await page.evaluate('window.print = () => { window.printed = document.querySelectorAll(".paper img").length }; 0');
    await page.keyboard.press('Control+p');
    await page.getByText('Loading drawings…').waitFor();
    release();
    await until(() => page.evaluate('window.printed !== undefined'));
    expect(await page.evaluate('window.printed')).toBe(11);
  });
});
