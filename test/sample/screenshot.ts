// Writes docs/console.png from the bundled examples: `npm run build && npx tsx test/sample/screenshot.ts`.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sharp from 'sharp';
import { restClient } from '../support/api-client.ts';
import { startBrowser } from '../support/browser.ts';
import { ROOT } from '../support/needs.ts';
import { startService } from '../support/service.ts';

const [WIDTH, HEIGHT, GAP] = [1000, 655, 20];

const data = mkdtempSync(join(tmpdir(), 'unreel-screenshot-'));
const service = await startService('serve', { UNREEL_DATA_DIR: data });
const browser = await startBrowser();
try {
  const page = await browser.newPage({ viewport: { width: WIDTH, height: HEIGHT }, colorScheme: 'light' });
  const shot = async (picture: string) => {
    await page
      .getByAltText(picture)
      .first()
      .evaluate((image: HTMLImageElement) => image.decode());
    return page.screenshot();
  };
  const example = (name: string) => readFileSync(join(ROOT, 'examples', name));
  const api = restClient(service.url);
  await api.convert(example('sample.aws').subarray(0, 40_000), '?collection=basement&name=tape-1.aws');
  for (const name of ['week.sgm', 'facsimile.aws', 'register.csv']) {
    await api.convert(example(name), `?collection=basement&name=${name}`);
  }
  await page.goto(`${service.url}/#/collections/basement`);
  await page.getByText('To settle').waitFor();
  await page.waitForLoadState('networkidle');
  const collection = await page.screenshot();

  await page.goto(service.url);
  await page.getByRole('button', { name: 'Try the sample' }).click();
  await page.getByText('Nothing to report').waitFor();
  await page.getByRole('link', { name: /^EP9000003A1/ }).click();
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.locator('.viewer').evaluate((viewer) => scrollBy(0, viewer.getBoundingClientRect().top - 14));
  const pages = await shot('page0001.tif');

  await page.goBack();
  await page.emulateMedia({ colorScheme: 'light' });
  await page.setViewportSize({ width: WIDTH, height: 2 * HEIGHT + GAP });
  await page.getByRole('link', { name: /^EP9000001A1/ }).click();
  const text = await shot('imgaf001.tif');

  await sharp(collection)
    .extend({ right: WIDTH + GAP, bottom: HEIGHT + GAP, background: '#0000' })
    .composite([
      { input: pages, left: 0, top: HEIGHT + GAP },
      { input: text, left: WIDTH + GAP, top: 0 },
    ])
    .png({ palette: true })
    .toFile(`${ROOT}docs/console.png`);
} finally {
  await browser.close();
  await service.stop();
  rmSync(data, { recursive: true });
}
