// Writes examples/sample.aws: `npx tsx test/sample/make.ts`. Everything on it is invented.
import { writeFileSync } from 'node:fs';
import type { Section } from '../../libs/model/document/frame.ts';
import { ROOT } from '../support/needs.ts';
import { type St35Document, st33Records, st35Records } from '../support/record-writer.ts';
import { joined, tapePieces } from '../support/tape-writer.ts';
import { FIGURES, scanned, text } from './drawings.ts';

const INVENTIONS = [
  {
    titles: [
      'Laufwerk für brüchige Magnetbänder',
      'Transport for brittle magnetic tape',
      'Dérouleur pour bandes magnétiques fragiles',
    ],
    ipc: ' 6G 11B  15/43   A',
    applicant: 'Example Reel Works Ltd',
    abstract:
      'A tape transport draws an aged tape from a supply reel (10) past a head (14) at a tension below 0.5 N, so that its coating stays on for one complete reading.',
    description: [
      'The binder of a magnetic tape takes up water over the years. A drive built for new tape then strips the coating, and the first reading is also the last.',
      'In Fig. 1 the tape runs from a supply reel (10) over two guide rollers (16) to a take-up reel (12). Only the head (14) touches its coated side, which is held at 18 °C &plusmn; 2 °C.',
      'Fig. 2 shows the brake. A pawl (24) rests on a wheel (20), which turns with the take-up reel through a pinion (22), and stops both reels within 40 ms if the Fe<SB>2</SB>O<SB>3</SB> layer begins to shed.',
    ],
    claims: [
      'A tape transport with a supply reel (10), a take-up reel (12) and a head (14), <B>characterised in that</B> no other part touches the coated side of the tape.',
      'The transport of claim 1, in which a pawl (24) stops both reels at once.',
    ],
    figures: [FIGURES.transport, FIGURES.brake],
  },
  {
    titles: [
      'Trockenschrank für Bandspulen',
      'Drying cabinet for reels of tape',
      'Armoire de séchage pour bobines de bande',
    ],
    ipc: ' 6F 26B   9/06   A',
    applicant: 'Beispiel Wärmetechnik GmbH',
    abstract:
      'Reels stand upright in a cabinet (30) above a heater (32), and are kept at 54 °C until their binder has given up its water.',
    description: [
      'Fig. 1 shows a cabinet (30) with two shelves. Warm air rises from a heater (32) between the reels, none of which bears the weight of another.',
    ],
    claims: ['A cabinet (30) for drying reels of tape, in which each reel stands on its rim above a heater (32).'],
    figures: [FIGURES.cabinet],
  },
];

const party = (name: string) => `<SNM>${name}<ADR><STR>1 Sample Street<CITY>Nowhere<CTRY>GB</ADR>`;

async function mixedMode(
  { titles, ipc, applicant, abstract, description, claims, figures }: (typeof INVENTIONS)[number],
  index: number,
): Promise<St35Document> {
  const [number, application] = [`900000${index + 1}`, `9490000${index + 1}.0`];
  const drawings = await Promise.all(figures.map((figure) => scanned(140, 100, figure)));
  const sgml = [
    `<PATDOC FILE="${application}" CY=EP DNUM=${number} KIND=A1 DATE=19950524 STATUS=N><SDOBI LA=E>`,
    `<B100><B110>${number}<B120><B121>EUROPEAN PATENT APPLICATION</B120><B130>A1<B140><DATE>19950524<B190>EP</B100>`,
    `<B200><B210>${application}<B220><DATE>19941103<B250>En<B260>En</B200>`,
    `<B300><B310>990000${index + 1}<B320><DATE>19931118<B330><CTRY>GB</B300>`,
    '<B400><B430><DATE>19950524<BNUM>199521</B430></B400>',
    `<B500><B510><B516>6<B511>${ipc}</B510><B540>${['DE', 'EN', 'FR'].map((lang, at) => `<B541>${lang}<B542>${titles[at]}`).join('')}</B540></B500>`,
    `<B700><B710><B711>${party(applicant)}</B711></B710><B720><B721>${party('Sample Inventor')}</B721></B720></B700>`,
    '<B800><B840><CTRY>DE<CTRY>FR<CTRY>GB</B840></B800></SDOBI>',
    `<SDOAB LA=E><P>${abstract}<EMI ID="0.1" HE=100 WI=140 TI=AD></SDOAB>`,
    `<SDODE LA=E><H>Description</H>${description.map((paragraph) => `<P>${paragraph}`).join('\n')}</SDODE>`,
    `<SDOCL LA=E><OL>${claims.map((claim) => `<LI>${claim}`).join('\n')}</OL></SDOCL>`,
    `<SDODR LA=E>${figures.map((_, at) => `<EMI ID="${at + 3}.1" HE=100 WI=140 TI=DR>`).join('')}</SDODR></PATDOC>`,
  ];
  const images = [
    { ...drawings[0], id: '00000001', sections: ['abstract', 'abstract-drawing'] as Section[] },
    ...drawings.map((drawing, at) => ({ ...drawing, id: `000${at + 3}0001`, sections: ['drawings'] as Section[] })),
  ];
  return { number, text: sgml.join('\n'), images };
}

async function page(sections: Section[], heading: string, lines: string[], figure = '') {
  const head =
    text(1050, 200, 40, 'EP 9 000 003 A1', 'text-anchor="middle"') + text(250, 400, 52, heading, 'font-weight="bold"');
  const body = lines.map((line, index) => text(250, 520 + 66 * index, 40, line)).join('');
  return { ...(await scanned(210, 297, `${head}${body}<g transform="translate(350 1200)">${figure}</g>`)), sections };
}

const pages = await Promise.all([
  page(
    ['bibliography', 'abstract'],
    'Ratchet brake for a tape reel',
    [
      '(43) Date of publication: 24.05.1995',
      '(71) Applicant: Example Reel Works Ltd',
      '',
      '(57) A pawl (24) holds a toothed wheel (20) when the power fails,',
      'so that a reel cannot run on and spill its tape.',
    ],
    FIGURES.brake,
  ),
  page(['description', 'claims'], 'Description', [
    'A full reel keeps turning after its motor has stopped. In this brake',
    'a pawl (24) drops onto a wheel (20) that a pinion (22) drives.',
    '',
    'Claim',
    '1. A brake for a tape reel, with a pawl (24) that falls by its own weight.',
  ]),
  page(['drawings'], '', [], FIGURES.transport),
]);

const mixed = await Promise.all(INVENTIONS.map(mixedMode));
const files = [mixed.flatMap((document) => st35Records(document)), st33Records({ number: '9000003', pages })];
writeFileSync(`${ROOT}examples/sample.aws`, joined(tapePieces(files, { name: 'UNREEL.SAMPLE' })));

// The tape that does not belong on the shelf, in the manual's walk-through.
const stray = st33Records({ number: '9000777', pages: [await page(['drawings'], '', [], FIGURES.brake)] });
writeFileSync(`${ROOT}examples/other.aws`, joined(tapePieces([stray], { name: 'UNREEL.OTHER', serial: 'OTHER1' })));
