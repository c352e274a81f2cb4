// The groups that hold running text.
import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { child, type Node } from '../../model/text/tree.ts';
import { add, claimId } from '../red-book/tree.ts';
import type { Codes } from './codes.ts';
import { type Field, isTable } from './fields.ts';

/** The parts of the description. */
const PARTS = new Map(
  Object.entries({ GOVT: 'GOVINT', PARN: 'RELAPP', BSUM: 'BRFSUM', DRWD: 'DRWDESC', DETD: 'DETDESC' }),
);
/** Paragraphs by their indentation, tables, equations, footnotes, and the claims' statement and numbers. */
const KNOWN = /^(PA[RLC\d]|TBL\d?|EQU|FNT|STM|NUM)$/;
/** Its cells run on without columns, so it has no layout to keep, and its scripts can be elements. */
const RUN_ON_TABLE = 'TBL3';
/** The number that a claim starts with, which reissue marks may precede. */
const CLAIM_NUMBER = /^(?:\s|\.(?:[[\]]|[IB]add(?:end)?)\.)*(\d{1,4})(?:\.(?!\d)|$)/;

export const isClaims = (name: string): boolean => name === 'CLMS' || name === 'DCLM';
export const isText = (name: string): boolean => name === 'ABST' || PARTS.has(name) || isClaims(name);

export class Text {
  /** The highest number of a claim so far. */
  claims = 0;
  private readonly root: Node;
  private readonly codes: Codes;
  private readonly report: Report;
  private readonly numbers = new Set<number>();

  constructor(root: Node, codes: Codes, report: Report) {
    this.root = root;
    this.codes = codes;
    this.report = report;
  }

  read({ name, at }: Field, fields: Field[]): void {
    for (const field of fields) {
      if (!KNOWN.test(field.name))
        this.report('green-book-unknown-field', field.at, `${name} has no field ${field.name}.`);
    }
    const tag = name === 'ABST' ? 'SDOAB' : isClaims(name) ? 'SDOCL' : 'SDODE';
    const subdocument = child(this.root, tag) ?? add(this.root, tag, at);
    const part = PARTS.get(name);
    const parent = part ? add(subdocument, part, at) : subdocument;
    if (isClaims(name)) this.readClaims(parent, fields);
    else for (const field of fields) this.block(parent, field.name === 'PAC' ? 'H' : 'P', field);
  }

  private block(parent: Node, tag: string, { name, at, value }: Field): Node {
    const block = add(parent, tag, at);
    if (name === RUN_ON_TABLE) {
      for (const [i, line] of value.split('\n').entries()) {
        if (i > 0) add(block, 'BR', at);
        this.codes.read(block, line, at, true);
      }
    } else if (isTable(name)) this.codes.read(add(block, 'LTL', at), value, at, true);
    else this.codes.read(block, value, at);
    return block;
  }

  private readClaims(sdocl: Node, fields: Field[]): void {
    const numbered = new Set(fields.filter(({ name }) => name === 'NUM').map(numberOf));
    let claim: Node | undefined;
    for (const [i, field] of fields.entries()) {
      const { name, at, value } = field;
      const stated = numberOf(field);
      if (!claim && (name === 'STM' || name === 'PAC') && !child(sdocl, 'H') && !stated) this.block(sdocl, 'H', field);
      else if (name === 'NUM') {
        const repeated = numberOf(fields[i + 1]);
        claim = this.claim(sdocl, stated || repeated, at);
        // The text of a claim mostly gives its number again.
        if (!(stated === repeated && /^\s*\d*\.?$/.test(value))) this.block(claim, 'P', field);
      } else {
        // NUM is sometimes missing, as it always is from a design's one claim.
        const isNext = name === 'PAR' && stated === this.claims + 1 && !numbered.has(stated);
        if (!claim || isNext) claim = this.claim(sdocl, stated, at);
        const level = /^PA(\d)$/.exec(name)?.[1];
        const block = this.block(claim, level && claim.children.length > 0 ? 'CLMSTEP' : 'P', field);
        if (level) block.attributes = new Map([['LVL', level]]);
      }
    }
  }

  private claim(sdocl: Node, stated: number, at: number): Node {
    const number = stated || this.claims + 1;
    const claim = add(sdocl, 'CLM', at);
    // References lead to the first claim of a number.
    claim.attributes = new Map([this.numbers.has(number) ? ['N', String(number)] : ['ID', claimId(number)]]);
    this.numbers.add(number);
    this.claims = Math.max(this.claims, number);
    return claim;
  }
}

const numberOf = (field: Field | undefined): number => Number(CLAIM_NUMBER.exec(field?.value ?? '')?.[1] ?? 0);
