// A document's text in a real browser, on the screen and on paper.
import { spawnSync } from 'node:child_process';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { restClient } from '../support/api-client.ts';
import { startBrowser } from '../support/browser.ts';
import { ebd, pagesTape, spoilt } from '../support/collections.ts';
import { inventedFacsimile, inventedMixed, inventedSgml } from '../support/invented.ts';
import { lacks } from '../support/needs.ts';
import { st35Records } from '../support/record-writer.ts';
import { scratchFolders } from '../support/scratch.ts';
import { services, until } from '../support/service.ts';
import { writeTape } from '../support/tape-writer.ts';
import { typedPage } from '../support/typed-pages.ts';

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

  async function open(input, prepare = async (_: Page) => {}, id = 'EP9000001A1') {
    const page = await browser.newPage({ viewport: { width: 1100, height: 300 } });
    await prepare(page);
    page.setDefaultTimeout(90_000);
    await page.goto(`${api.url}/#/jobs/${(await api.convert(input)).id}/documents/${id}`);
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

  it("shows the USPTO's own XML with its examiner, field of search, claim statement and reissue marks", async () => {
    const xml = `<us-patent-grant lang="EN" country="US" date-publ="20150106"><us-bibliographic-data-grant>
      <publication-reference><document-id><country>US</country><doc-number>RE099001</doc-number><kind>E</kind><date>20150106</date></document-id></publication-reference>
      <classification-national><country>US</country><main-classification>214450</main-classification></classification-national>
      <us-field-of-classification-search><classification-national><country>US</country><main-classification>224 4207</main-classification></classification-national></us-field-of-classification-search>
      <examiners><primary-examiner><last-name>Lake</last-name><first-name>Ada</first-name></primary-examiner></examiners>
      </us-bibliographic-data-grant><us-claim-statement>What is claimed is:</us-claim-statement>
      <claims><claim num="00001"><claim-text>1. A <?delete-start?>tin<?delete-end?> kettle&mdash;hot.</claim-text></claim></claims></us-patent-grant>`;
    const page = await open(Buffer.from(xml), undefined, 'USRE099001E');
    expect(await page.locator('.front').innerText()).toMatch(
      /National class\n214\/450.*Field of search\n224\/42.07.*Primary examiner\nAda Lake/s,
    );
    expect(await page.locator('#part-1').innerText()).toMatch(/What is claimed is:\s+1\. A tin kettle—hot\./);
    expect(await page.locator('.paper del').innerText()).toBe('tin');
  });

  it("lays a table's groups on one grid, so that a heading stands over its own values", async () => {
    const group = (widths: number[], cells: string[]) =>
      `<tgroup cols="${widths.length}">${widths.map((width) => `<colspec colwidth="${width}pt"/>`).join('')}
      <tbody><row>${cells.map((cell) => `<entry>${cell}</entry>`).join('')}</row></tbody></tgroup>`;
    const groups =
      group([60, 90, 30], ['', 'Example', 'Control']) + group([60, 30, 30, 30, 30], ['Yield', 'a1', 'a2', 'a3', 'b1']);
    const page = await open(
      Buffer.from(`<ep-patent-document country="EP" doc-number="9000001" kind="A1"><SDOBI/>
      <description><p num="1"><tables num="1"><table>${groups}</table></tables></p></description></ep-patent-document>`),
    );
    const left = async (text: string) => (await page.locator(`td:text-is("${text}")`).boundingBox()).x;
    expect([await left('Example'), await left('Control')]).toEqual([await left('a1'), await left('b1')]);
  });

  it("prints every drawing from the Images tab, in black under the dark theme, and keeps the viewer's page", async () => {
    const page = await open(writeTape(st35Records(inventedMixed(0, 11))));
    await page.getByLabel('Theme').selectOption('dark');
    await page.getByRole('link', { name: 'Images' }).click();
    await until(async () => (await page.locator('.all-sheets img').count()) === 11);
    const listed = spawnSync('pdfimages', ['-list', '-'], { input: await page.pdf(), encoding: 'utf8' }).stdout;
    expect(listed.match(/^ *\d+ +\d+ image /gm)).toHaveLength(11);
    await page.getByLabel('Next page').click();
    await page.reload();
    expect(await page.getByLabel('Page', { exact: true }).inputValue()).toBe('2');
    await page.emulateMedia({ media: 'print' });
    expect(await page.evaluate('getComputedStyle(document.body).color')).toBe('rgb(31, 39, 41)');
  });

  it('shows OCR text as such, beside its page and at the passage of a hit', async () => {
    const job = await api.convert(pagesTape([{ ...inventedFacsimile(0), pages: [await typedPage(2)] }]), '?ocr=en');
    const page = await browser.newPage();
    await page.goto(`${api.url}/#/jobs/${job.id}/documents/EP9000001A1`);
    await page.getByLabel('OCR text of this page').getByText('soft polyurethane').waitFor();
    expect(await page.locator('.notice').innerText()).toMatch(/recognised by tesseract.*not the office’s text/);
    await page.goto(`${page.url()}?view=text&section=claims&number=0002&find=capstan`);
    expect(await page.locator('.found').innerText()).toMatch(/^2\. A transport/);
    expect(await page.locator('.paper h3').innerText()).toBe('Claims, OCR');
  });

  it("shows a publication's history in a collection, and that it was deleted", async () => {
    const deletion = ebd({ date: '19990106', status: 'D' });
    await api.convert(Buffer.from(ebd({})), '?collection=shelf&name=first.sgm');
    await api.convert(Buffer.from(deletion), '?collection=shelf&name=later.sgm');
    const page = await browser.newPage();
    await page.goto(`${api.url}/#/collections/shelf/documents/EP0700001A1?view=history`);
    await page.getByText('Deleted by the office').waitFor();
    const rows = page.getByLabel('History').locator('tbody tr');
    await rows.first().waitFor();
    expect(await rows.allInnerTexts()).toEqual([
      expect.stringMatching(/1996-07-03\s+Delivered the bibliography\s+first.sgm/),
      expect.stringMatching(/1999-01-06\s+Deleted the publication\s+later.sgm/),
    ]);
  });

  it("shows the readable part of a damaged drawing in its place, under the error's name for it", async () => {
    const page = await open(writeTape(st35Records(spoilt(inventedMixed(0, 3), 2))));
    const figure = page.locator('.paper figure').nth(1);
    expect(await figure.locator('.notice').innerText()).toMatch(/^Partial: imgf0002.tif is damaged/);
    await until(() => figure.locator('img').evaluate((image: any) => image.naturalWidth));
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
