import { describe, expect, it } from 'vitest';
import { changed, ebd, pagesTape, spoilt } from '../../../test/support/collections.ts';
import { derived } from '../../../test/support/derived.ts';
import { inventedFacsimile, inventedImage, inventedMixed } from '../../../test/support/invented.ts';
import { frameFor, tiffFor } from '../../../test/support/pictures.ts';
import { st35Records } from '../../../test/support/record-writer.ts';
import { writeTape } from '../../../test/support/tape-writer.ts';
import { identityIn } from './correction.ts';
import { entriesOf } from './derive.ts';

const first = ebd({ body: '<SDOAB LA=E><P>Bees clmb it.</SDOAB><SDODE LA=E><P>It has six rungs.</SDODE>' });
const change = (more) => ebd({ date: '19980107', status: 'R', ...more });

/** The correction, and the file that a person made for it. */
async function edit(media, from: string, to: string, corrections = []) {
  const held = await derived(media, corrections);
  const xml = held.xml.replace(from, to);
  return { xml, correction: await held.correct('edited.xml', xml) };
}

describe('an edited XML', () => {
  it('is the XML as it is, and leaves the original in the history', async () => {
    const { xml, correction } = await edit({ first }, 'First Works', 'Right Works');
    const held = await derived({ first }, [correction]);
    expect([held.xml, held.entry.applicants, held.entry.corrected]).toEqual([
      xml,
      ['Right Works'],
      ['EP0700001A1.xml'],
    ]);
    const [original] = held.history[0].files;
    expect([original.path.split('/')[0], String(await held.read(original))]).toEqual([
      'history',
      expect.stringContaining('First Works'),
    ]);
  });

  it('outlasts later records, which still change everything else', async () => {
    const one = await edit({ first }, 'clmb', 'climb');
    const two = await edit({ first }, 'Ladder', 'Stairs', [one.correction]);
    const later = change({ owner: 'Second Works', B130: changed('R', 'A2') });
    const held = await derived({ first, later }, [two.correction, one.correction]);
    expect(held.xml).toMatch(/kind="A2".*Stairs for bees.*Second Works.*Bees climb it.*six rungs/s);
    expect([held.entry.titles[0].text, held.entry.conflicts]).toEqual(['Stairs for bees', undefined]);
    expect((await derived({ first, later }, [two.correction])).xml).toMatch(/Stairs.*Bees clmb/s);
  });

  it('stays, with a conflict, where a later record changes the same element', async () => {
    const { correction } = await edit({ first }, 'First Works', 'Right Works');
    const media = { first, later: change({ owner: 'Second Works' }) };
    const held = await derived(media, [correction]);
    expect([held.entry.applicants, held.entry.conflicts]).toMatchObject([
      ['Right Works'],
      [{ code: 'correction-conflict' }],
    ]);
    const again = await edit(media, 'Right Works', 'Second Works', [correction]);
    expect((await derived(media, [correction, again.correction])).entry.conflicts).toBeUndefined();
  });

  it('counts as changed only where it is, although an editor has added a byte-order mark and other line ends', async () => {
    const held = await derived({ first });
    const saved = `\ufeff${held.xml.replace('First', 'Right').replaceAll('\n', '\r\n')}`;
    const { target } = await held.correct('edited.xml', saved);
    expect(target.changes.map(({ path }) => path.at(-1))).toEqual(['snm  1']);
  });

  it('reaches the authority file', async () => {
    const { correction } = await edit({ first }, '9412345', '9412346');
    expect(entriesOf((await derived({ first }, [correction])).current)[0].priorities).toMatchObject([
      { number: '9412346' },
    ]);
  });

  it.each(['First', 'Fjrst'])('settles readings that differ, whatever readings come later (%s)', async (name) => {
    const media = { a: ebd({}), b: ebd({ owner: 'Fjrst Works' }) };
    const { correction } = await edit(media, /F.rst/ as never, name);
    for (const other of Object.values(media)) {
      const held = await derived({ ...media, c: `${other}\n` }, [correction]);
      expect([held.entry.applicants, held.entry.conflicts]).toEqual([[`${name} Works`], undefined]);
    }
    expect((await derived(media, [correction])).entry.conflicts).toBeUndefined();
  });

  it('settles a conflict between records', async () => {
    const media = { pages: pagesTape([inventedFacsimile(0)]), week: ebd({ number: '9000001' }) };
    expect((await derived(media)).entry.conflicts).toHaveLength(1);
    expect((await derived(media, [(await edit(media, '', '')).correction])).entry.conflicts).toBeUndefined();
  });

  it('makes a damaged text whole', async () => {
    const media = { cut: first.slice(0, first.indexOf('rungs')) };
    expect((await derived(media)).entry.status).toBe('damaged');
    const held = await derived(media, [(await edit(media, 'has six', 'has six rungs.')).correction]);
    expect([held.entry.status, held.history[0].wanting]).toEqual(['converted', undefined]);
  });

  it('does not bring back what the office deletes', async () => {
    const { correction } = await edit({ first }, 'clmb', 'climb');
    const held = await derived({ first, later: change({ B430: changed('D') }) }, [correction]);
    expect([held.entry.exception, held.xml.includes('Bees')]).toEqual(['D', false]);
  });

  it.each([
    ['</p>', '', /line \d+: The XML is not well-formed/],
    ['kind="A1"', 'kind="B1"', /cannot change the office, number or kind/],
    ['</p>', '<img file="other.tif"/></p>', /other.tif, which is no file/],
    ['id="desc"', 'id="abst"', /two elements with the id abst/],
  ])('is refused with %s as "%s"', async (from, to, message) => {
    await expect(edit({ first }, from, to)).rejects.toThrow(message);
  });
});

describe('a page', () => {
  const image = inventedImage(77, 400, 200);
  const tiff = tiffFor(image.data, frameFor(image));
  const pages = inventedFacsimile(0, 3);

  it.each([
    ['a facsimile', pagesTape([spoilt(pages, 2)]), 'page0002.tif'],
    ['a text', writeTape(st35Records(spoilt(inventedMixed(0, 3), 2))), 'imgf0002.tif'],
  ])('makes %s whole', async (_, tape, name) => {
    const correction = await (await derived({ tape })).correct(`scans/${name}`, tiff);
    const { entry, names, xml, history, read } = await derived({ tape }, [correction]);
    expect([entry.status, entry.corrected, names[2], history[0].wanting]).toEqual([
      'converted',
      [name],
      name,
      undefined,
    ]);
    expect([await read(entry.files[2]), entry.files[2].image]).toMatchObject([
      Buffer.from(tiff),
      { page: 2, width: 400 },
    ]);
    expect(xml).toContain(`file="${name}"`);
  });

  it('leaves it damaged while another is lacking', async () => {
    const tape = pagesTape([spoilt(pages, 2, 3)]);
    const correction = await (await derived({ tape })).correct('page0002.tif', tiff);
    expect((await derived({ tape }, [correction])).entry.status).toBe('damaged');
  });

  it('stays, with a conflict, where the office replaces the same page', async () => {
    const tape = pagesTape([pages]);
    const correction = await (await derived({ tape })).correct('page0002.tif', tiff);
    const replacing = (page) =>
      pagesTape([
        { ...pages, pages: [inventedImage(5)], items: { status: 'R', pages: 3, page, fullDate: '19980101' } },
      ]);
    const conflictsWith = async (later) => {
      const { entry } = await derived({ tape, later }, [correction]);
      expect(entry.files[2].sha256).toBe(correction.file.sha256);
      return entry.conflicts;
    };
    expect([await conflictsWith(replacing(1)), await conflictsWith(replacing(2))]).toMatchObject([
      undefined,
      [{ code: 'correction-conflict' }],
    ]);
  });

  it('is refused if it has no place or is no sound TIFF', async () => {
    const held = await derived({ tape: pagesTape([pages]) });
    await expect(held.correct('page0009.tif', tiff)).rejects.toThrow('has no image named page0009.tif');
    await expect(held.correct('page0002.tif', tiff.subarray(0, 100))).rejects.toThrow('not a sound TIFF');
  });

  it('says which publication it is of, as an XML does', async () => {
    const { entry, read } = await derived({ tape: pagesTape([pages]) });
    for (const file of entry.files.slice(0, 2)) {
      expect(await identityIn({ name: file.path, data: await read(file) })).toEqual({
        office: 'EP',
        number: '9000001',
        kind: 'A1',
      });
    }
  });
});
