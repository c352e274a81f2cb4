import { child, hasText, type Node } from '../../model/text/tree.ts';
import type { Aside } from './asides.ts';
import { bareClasses, ipc, national } from './common/classes.ts';
import { dated } from './common/events.ts';
import { addressbook, examiner } from './common/parties.ts';
import { FieldReader, type Write } from './common/reader.ts';
import { citation } from './common/references.ts';
import { restOf } from './common/write.ts';
import type { Publication } from './publication.ts';
import { element } from './xml.ts';

/** The tagged data of a search report as `srep-for-pub`, and the values that have no element there. */
export function writeSearchReport(sdosr: Node, publication: Publication): { xml: string; rest: Aside[] } {
  const reader = new FieldReader(sdosr, publication);
  const first = (tag: string, write: Write, name: string): string => {
    const node = reader.all(tag).find(hasText);
    return node ? write(reader, node, name, 1) : '';
  };
  const optional = (name: string, content: string): string => content && element(name, content);
  const classes = first('B510', ipc, 'classification-ipc') + first('B520', national, 'classification-national');
  const searched =
    bareClasses(reader, 'classification-ipc', reader.all('B581')) +
    bareClasses(reader, 'classification-national', reader.all('B582'));
  const citations = [...reader.all('B561'), ...reader.all('B562')]
    .sort((a, b) => a.at - b.at)
    .map((node, i) => `${citation(reader, node, 'citation', i + 1)}\n`);
  const who =
    optional('examiners', first('B569', examiner, 'primary-examiner')) +
    first('B567', (_, party, name) => element(name, addressbook(reader, party)), 'srep-office');
  const completed = first('B565', dated, 'date-search-completed');
  const mailed = first('B566', dated, 'date-search-report-mailed');
  const admin =
    (who || completed || mailed) &&
    element('srep-admin', who + (completed || '<date-search-completed><date/></date-search-completed>') + mailed);

  const rest = restOf(reader, sdosr, 'SDOSR');
  if (!child(sdosr, 'B560') && !classes && !searched) return { xml: '', rest };
  const fields = element('srep-fields-searched', element('minimum-documentation', searched));
  const cited = element('srep-citations', citations.join('') || '<text/>');
  return { xml: element('srep-for-pub', [classes, fields, cited, admin].join('\n')), rest };
}
