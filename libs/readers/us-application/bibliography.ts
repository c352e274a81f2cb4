// An application's bibliography as the Red Book's B tags.
import { fieldValue } from '../../codecs/sgml/field.ts';
import { append, child, childrenNamed, isBlankText, type Node, textOf } from '../../model/text/tree.ts';
import { add, fieldAt, groupAt } from '../red-book/tree.ts';

const table = (list: string): Map<string, string> =>
  new Map(list.split(/\s+/).map((pair) => pair.toUpperCase().split('=') as [string, string]));

/** The path of each element that holds others, relative to its parent's new group. `a>b` is a `b` within an `a`. */
const GROUPS = table(`sdobi>document-id=/B100 domestic-filing-data=/B200 application-number=B210
  foreign-priority-data=/+B300 priority-application-number=B310 technical-information=/B500
  technical-information>classification-ipc=B510 technical-information>classification-us=B520
  classification-ipc= classification-ipc-primary= classification-ipc-secondary=
  classification-us= classification-us-primary= classification-us-secondary=
  citation=B560 cited-patent-literature=+B561 party= document-id=
  continuity-data=/B600 division-of=+B620 continuations=B630 continuation-of=+B631 continuation-in-part-of=+B632
  continuing-reissue-of=+B633 reissue-of=+B640 substitution-for=+B660 non-provisional-of-provisional=+B680US
  prior-publication=/B600 prior-publication>document-id=+B690US parent-child=PARENT child=CDOC parent=PDOC parent-patent=PPUB
  inventors=/B700/B720 first-named-inventor=+B721 inventor=+B721 assignee=/B700/+B730/B731 name= address=ADR country=
  residence= residence-us=RESIDENCE residence-non-us=RESIDENCE citizenship=NCTRY
  international-conventions=/B800 pct-application=+B860/B861 pct-publication=+B870/B871`);

/** The path of each value. `B100>a` is an `a` whose parent became B100. */
const FIELDS = table(`B100>doc-number=B110/DNUM B100>kind-code=B130 B100>document-date=B140/DATE B100>country-code=B190
  doc-number=DNUM kind-code=KIND document-date=DATE country-code=CTRY
  application-number-series-code=B211US B200>filing-date=B220/DATE rule-47-flag=B221US
  continued-prosecution-application=B222US continued-prosecution-application-flag=B222US
  B300>filing-date=B320/DATE B300>country-code=B330/CTRY title-of-invention=B540
  B561>ipc=PIC classification-ipc-primary>ipc=B511 ipc=B512 B510>classification-ipc-edition=B516
  B561>uspc=PNC B561>uspc-freeform=PNC classification-us-primary>uspc=B521 uspc=B522 uspc-freeform=B522US
  cited-non-patent-literature=+B562/NCIT parent-status=PSTA assignee-type=/B700/B730/B732US
  name-prefix=TTL given-name=FNM middle-name=FNM family-name=SNM name-suffix=SFX organization-name=ONM
  military-address=OMC address-1=STR address-2=STR postalcode=PCODE email=EAD telephone=TEL military-service=RESIDENCE/MILS
  usc371-date=B860/B863/DATE usc102e-date=B860/B864/DATE`);

/** An element that has no B tag keeps its own name. */
export function rewriteBibliography(root: Node): void {
  const sdobi = child(root, 'SDOBI') as Node;
  const sources = sdobi.children;
  sdobi.children = [];
  for (const source of sources) move(source, 'SDOBI', sdobi);
  if (!child(child(sdobi, 'B100'), 'B190')) fieldAt(sdobi, 'B100/B190', 0, 'US');
  for (const inventor of childrenNamed(child(child(sdobi, 'B700'), 'B720'), 'B721')) copyResidence(inventor);
}

function move(source: Node, within: string, target: Node): void {
  if (isBlankText(source)) return;
  const { rule, at, children } = source;
  const { name } = rule;
  const pathIn = (paths: Map<string, string>): string | undefined =>
    paths.get(`${target.rule.name}>${name}`) ?? paths.get(`${within}>${name}`) ?? paths.get(name);
  const field = pathIn(FIELDS);
  if (field === undefined && children.some((part) => part.rule.content !== 'text')) {
    const group = groupAt(target, pathIn(GROUPS) ?? `+${name}`, at);
    for (const part of children) move(part, name, group);
  } else if (field === 'FNM' && child(target, 'FNM')) {
    const given = child(target, 'FNM') as Node;
    given.text = `${given.text} ${fieldValue(source)}`.trim();
  } else fill(fieldAt(target, field ?? name, at), source);
}

function fill(field: Node, source: Node): void {
  const { name, content } = source.rule;
  // It may have the name of one of the Red Book's groups, or be a flag.
  if (field.rule.content === 'group' || content === 'empty') {
    field.rule = { ...field.rule, content: content === 'empty' ? content : 'field' };
  }
  const parts = source.children.filter((part) => !isBlankText(part));
  if (name === 'USPC') field.text = parts.map((part) => textOf(part).trim()).join('/');
  else {
    if (source.text !== '') field.text = source.text;
    for (const part of source.children) append(field, part);
    if (field.rule.content === 'field') field.text = fieldValue(field);
  }
}

/** An inventor without a postal address gets the address of their residence. */
function copyResidence(inventor: Node): void {
  const residence = child(inventor, 'RESIDENCE');
  const country = child(residence, 'CTRY');
  if (!residence || !country) return;
  fieldAt(inventor, 'RCTRY/CTRY', country.at, country.text);
  if (child(inventor, 'ADR')) return;
  const address = add(inventor, 'ADR', residence.at);
  for (const part of residence.children) append(address, part);
  residence.children = [];
}
