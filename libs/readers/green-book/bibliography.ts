// The groups of the front page, as the Red Book's B tags. A number or country code that is rewritten is also kept as it was.
import { fieldValue } from '../../codecs/sgml/field.ts';
import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { child, type Node } from '../../model/text/tree.ts';
import { add, fieldAt, groupAt } from '../red-book/tree.ts';
import { Codes } from './codes.ts';
import { countryOf } from './countries.ts';
import { type Field, type Group, valueIn } from './fields.ts';
import { applicationNumber, patentIn } from './number.ts';

const paths = (list: string): Map<string, string> =>
  new Map(list.split(/\s+/).map((pair): [string, string] => [pair.replace(/=.*/, ''), pair.replace(/.*=/, '')]));

const ADDRESS = 'STR=ADR/STR CTY=ADR/CITY STA=ADR/STATE ZIP=ADR/PCODE CNT=ADR/CTRY';
const CITED = 'PNO=DNUM ISD=DATE CNT=CTRY NAM=SNM OCL=PNC XCL=PNC UCL=PNC DCL=PNC ICL=PIC';
const PARENT = `COD APN=PARENT/PDOC/DNUM APD=PARENT/PDOC/DATE PSC=PARENT/PSTA PNO=PARENT/PPUB/DNUM ISD=PARENT/PPUB/DATE`;

/**
 * The path of each group below SDOBI, and from there of each of its fields (see `groupAt`). A field without a path
 * keeps its own name, and `@` stands for the name of a person or firm.
 */
const GROUPS = new Map(
  Object.entries({
    PATN: [
      '',
      `WKU APN APT PBL NPS SRC=B200/B211US APD=B200/B220/DATE ISD=B100/B140/DATE TTL=B500/B540 NCL=B500/B570/B577
      ECL=B500/B570/B578US NDR=B500/B590/B595 NFG=B500/B590/B596 DCD=B400/B472/+B473/DATE TRM=B400/B472/B474
      EXP=B700/B745/+B746/@ EXA=B700/B745/+B747/@ ART=B700/B745/B748US`,
    ],
    INVT: ['B700/B720/+B721', `NAM=@ ITX=DTXT R47 ${ADDRESS}`],
    ASSG: ['B700/+B730/B731', `NAM=@ ITX=DTXT COD=/B700/B730/B732US ${ADDRESS}`],
    PRIR: ['+B300', 'APN=B310/DNUM APD=B320/DATE CNT=B330/CTRY'],
    REIS: ['B600/+B640', PARENT],
    RLAP: ['B600/+RLAP', PARENT],
    CLAS: [
      'B500',
      'OCL=B520/B521 XCL=B520/B522 UCL=B520/B522US DCL=B520/B522US EDF=B510/B516 ICL=B510/B512 FSI=B580/B581 FSC FSS',
    ],
    UREF: ['B500/B560/+B561', CITED],
    FREF: ['B500/B560/+B561', CITED],
    OREF: ['B500/B560', ''],
    LREP: [
      'B700/B740',
      `FRM=+B741/ONM FR2=+B741/@ AAT=+B741/@ AGT=+B741/@ ATT=+B741/@ NAM=+B741/@ REG=B741/IID
      ${ADDRESS.replaceAll('=', '=B741/')}`,
    ],
    PCTA: [
      'B800',
      'PCN=B860/B861/DNUM PD3=B860/B861/DATE PD1=B860/B863/DATE PD2=B860/B864/DATE PCP=B870/B871/DNUM PCD=B870/B871/DATE',
    ],
  }).map(([name, [home = '', fields = '']]) => [name, { home, fields: paths(fields) }]),
);

/** By RLAP's code. Codes from 81 relate to the parent listed before: "which is a continuation of". Others stay as text. */
const RELATIONS = paths('71=B630/+B631 72=B630/+B632 74=+B620 81=B630/+B631 82=B630/+B632 84=+B620');
const CLASS_SYMBOL = /(B5[128]\w+|PNC|PIC)$/;
const FIELD_NAMES = new Set([...GROUPS.values()].flatMap(({ fields }) => [...fields.keys()]));

export const isFrontPageGroup = (name: string): boolean => GROUPS.has(name);
export const isFrontPageField = (name: string): boolean => FIELD_NAMES.has(name);

export class Bibliography {
  private readonly sdobi: Node;
  private readonly codes: Codes;
  private readonly report: Report;
  private issueDate = '';
  private lastParent = '';
  private searchedClass = '';

  constructor(sdobi: Node, codes: Codes, report: Report) {
    this.sdobi = sdobi;
    this.codes = codes;
    this.report = report;
  }

  read({ name, at, fields }: Group): void {
    const known = GROUPS.get(name);
    const code = name === 'RLAP' ? valueIn(fields, 'COD') : '';
    const continuesChain = code.startsWith('8');
    const relation = continuesChain && !this.lastParent ? undefined : RELATIONS.get(code);
    const group = groupAt(this.sdobi, relation ? `B600/${relation}` : (known?.home ?? `+${name}`), at);
    if (name === 'PATN') this.identify(fields, at);
    // A priority starts with its number, even if it has none.
    if (name === 'PRIR') groupAt(group, 'B310', at);
    // Without CNT, a foreign patent is of an unknown office, and not of the US.
    if (name === 'FREF' && !fields.some((field) => field.name === 'CNT')) fieldAt(group, 'CTRY', at);
    if (relation && continuesChain) fieldAt(group, 'PARENT/CDOC/DNUM', at, this.lastParent);
    if (name === 'RLAP') this.lastParent = valueIn(fields, 'APN');

    for (const [i, field] of fields.entries()) {
      const path = name === 'OREF' ? '+B562/NCIT' : known?.fields.get(field.name);
      if (known && !path) this.report('green-book-unknown-field', field.at, `${name} has no field ${field.name}.`);
      if (path === 'FSC' || path === 'FSS') this.searched(group, field, fields[i + 1]);
      else this.field(group, path ?? field.name, field);
    }
  }

  private identify(fields: Field[], at: number): void {
    const { sdobi } = this;
    this.issueDate = valueIn(fields, 'ISD');
    const { number, kind } = patentIn(valueIn(fields, 'WKU'), this.issueDate);
    fieldAt(sdobi, 'B100/B110/DNUM', at, number);
    fieldAt(sdobi, 'B100/B130', at, kind);
    fieldAt(sdobi, 'B100/B190', at, 'US');
    fieldAt(sdobi, 'B200/B210/DNUM', at, applicationNumber(valueIn(fields, 'SRC'), valueIn(fields, 'APN')));
  }

  private field(group: Node, path: string, { name, at, value }: Field): void {
    const text = CLASS_SYMBOL.test(path) ? value : value.trim();
    if (path.endsWith('@')) this.party(groupAt(group, path.slice(0, -1), at), text, at);
    else if (path.endsWith('CTRY')) {
      const country = countryOf(text, this.issueDate);
      fieldAt(group, path, at, country);
      if (country !== text) add(group, name, at, text);
    } else {
      const isMain = path === 'B510/B512' && !child(child(group, 'B510'), 'B511');
      this.fill(fieldAt(group, isMain ? 'B510/B511' : path, at), text);
    }
  }

  /** A person is `Surname; Given names`. */
  private party(party: Node, text: string, at: number): void {
    const semicolon = text.indexOf(';');
    const put = (name: string, value: string): void => this.fill(add(party, name, at), value.trim());
    if (semicolon < 0) {
      put(party.rule.name === 'B731' ? 'ONM' : 'SNM', text);
      return;
    }
    put('SNM', text.slice(0, semicolon));
    put('FNM', text.slice(semicolon + 1));
  }

  /** FSC is a class, and FSS lists its subclasses. */
  private searched(group: Node, { name, at, value }: Field, next: Field | undefined): void {
    if (name === 'FSC') this.searchedClass = value.trim();
    if (name === 'FSC' && next?.name === 'FSS') return;
    for (const subclass of name === 'FSS' ? value.split(';') : ['']) {
      const symbol = [this.searchedClass, subclass.trim()].filter(Boolean).join('/');
      fieldAt(group, 'B580/B583US', at, symbol);
    }
  }

  private fill(node: Node, text: string): void {
    if (node.rule.content === 'field' && !Codes.mayBeIn(text)) node.text = text;
    else {
      this.codes.read(node, text, node.at);
      if (node.rule.content === 'field') node.text = fieldValue(node);
    }
  }
}
