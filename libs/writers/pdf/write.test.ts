import { expect, it } from 'vitest';
import { frameFor, ripples, streamFor, tiffFor } from '../../../test/support/pictures.ts';
import { writePdf } from './write.ts';

const data = streamFor(ripples());
const frame = frameFor(ripples(), { sections: ['claims'] });
const input = { title: 'XX1234567A1', images: [{ tiff: tiffFor(data, frame), frame }] };

it('embeds the stream unchanged, in a buffer of its own', async () => {
  const pdf = await writePdf(input);
  expect(Buffer.from(pdf).includes(Buffer.from(data))).toBe(true);
  expect(pdf.buffer.byteLength).toBe(pdf.length);
});

it('gives the same file for the same pages, and another identifier for others', async () => {
  const idOf = (pdf: Uint8Array) => /\/ID\[<(\w{32})>/.exec(Buffer.from(pdf).toString('latin1'))[1];
  expect(await writePdf(input)).toEqual(await writePdf(input));
  expect(idOf(await writePdf({ ...input, title: 'XX1A' }))).not.toBe(idOf(await writePdf(input)));
});

it('refuses a sub-document that has no pages', async () => {
  await expect(writePdf({ ...input, section: 'drawings' })).rejects.toMatchObject({ code: 'no-pages' });
});

it('refuses an image that is not a TIFF', async () => {
  await expect(writePdf({ ...input, images: [{ tiff: data, frame }] })).rejects.toMatchObject({ code: 'not-a-tiff' });
});
