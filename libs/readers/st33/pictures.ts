import type { Report } from '../../model/diagnostics/diagnostic.ts';
import type { Picture } from '../../model/document/document.ts';
import { prefixOf } from '../../model/document/raw-document.ts';
import {
  about,
  faxOf,
  isWhole,
  keep,
  schemeOf,
  unreported,
  withImage,
  withListedSections,
  withoutImage,
} from '../pictures.ts';
import { Prefix } from '../prefix/prefix.ts';
import type { Reading } from '../reader.ts';
import { headerFromSt33 } from './header.ts';
import { ST33, st33Date, st33Frame, statesImageLength } from './prefix.ts';

export function st33Picture({ component, data, report }: Reading): Picture {
  const prefix = new Prefix(ST33, prefixOf(component));
  const frame = withListedSections(st33Frame(prefix), component.listed?.sections);
  const picture = { component, type: 'EMI', id: '', extension: 'tif', frame };
  const say = about(`Page ${frame.page}${frame.frame > 0 ? `, frame ${frame.frame}` : ''}`, report);
  const scheme = schemeOf(prefix.text('compression'));
  const read = (report: Report): Picture =>
    withImage(picture, faxOf(data, frame, scheme ?? 'M2', report), () => ({
      date: st33Date(prefix),
      header: headerFromSt33(prefix),
    }));

  if (!isWhole(component)) return read(unreported);
  if (prefix.raw('frameStatus') === 'M' || (prefix.raw('status') === 'D' && data.length === 0)) {
    say(
      'component-missing',
      0,
      `The sender marked it as ${prefix.raw('frameStatus') === 'M' ? 'missing' : 'deleted'}.`,
    );
    // The sender may have supplied a placeholder image.
    if (!read(unreported).image) return withoutImage(picture, data);
  }
  if (!scheme) {
    return keep({ ...picture, extension: 'fax' }, data, `Its compression is ${prefix.text('compression')}.`, say);
  }
  if (!statesImageLength(prefix, data.length))
    say('total-disagrees', 0, `The prefix does not give its ${data.length} bytes.`);
  return read(say);
}
