import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Stretch, Track } from '../../../libs/collection/search/tape-map.ts';
import { documentLink } from '../links.ts';
import { counted, number, size } from '../wording.ts';

const LEGEND = { sound: 'Converted', damaged: 'Damaged', rejected: 'Unreadable', framing: 'Labels and framing' };
/** A stretch that is a smaller share of the tape than this has no room for its name. */
const NAMED_SHARE = 0.1;

function describe({ document, documents, damaged, start }: Stretch): string {
  const others = documents > 1 ? ` and ${counted(documents - 1, 'other')}` : '';
  const damage = damaged > 0 ? `, ${documents > 1 ? `${number(damaged)} ` : ''}damaged` : '';
  return `${document}${others}${damage}, from byte ${number(start)}`;
}

/** Only damaged stretches take the keyboard focus, since the list of documents reaches all the others. */
export function TapeMap({ resultPath, track }: { resultPath: string; track: Track }): VNode {
  const { bytes, stretches, rejected, marks } = track;
  const [caption, setCaption] = useState('');
  const percent = (length: number): string => `${(100 * length) / (bytes || 1)}%`;
  const spanning = (start: number, end: number): Record<string, string> => ({
    left: percent(start),
    width: percent(end - start),
  });
  const hasRoomForName = ({ start, end }: Stretch): boolean =>
    end - start > bytes * NAMED_SHARE && !rejected.some((hole) => hole.start < end && hole.end > start);
  const describedAs = (words: string) => ({
    'aria-label': words,
    onPointerEnter: () => setCaption(words),
    onPointerLeave: () => setCaption(''),
    onFocus: () => setCaption(words),
    onBlur: () => setCaption(''),
  });
  return (
    <figure class="map" aria-label={`Map of ${track.input}`}>
      {marks.length > 0 && (
        <div class="marks">
          {marks.map(({ at, severity, code, count, document }) => (
            <a
              key={`${at} ${severity}`}
              class={severity}
              style={{ left: percent(at) }}
              href={document === null ? undefined : documentLink(resultPath, document)}
              tabIndex={-1}
              {...describedAs(
                `${code} at byte ${number(at)}${count > 1 ? `, and ${number(count - 1)} more nearby` : ''}`,
              )}
            />
          ))}
        </div>
      )}
      <div class={stretches.length > 100 ? 'tape dense' : 'tape'}>
        {stretches.map((stretch) => (
          <a
            key={stretch.document}
            class={stretch.damaged > 0 ? 'damaged' : 'sound'}
            style={spanning(stretch.start, stretch.end)}
            href={documentLink(resultPath, stretch.document)}
            tabIndex={stretch.damaged > 0 ? 0 : -1}
            {...describedAs(describe(stretch))}
          >
            {hasRoomForName(stretch) && <span class="wide">{stretch.document}</span>}
          </a>
        ))}
        {rejected.map(({ start, end }) => (
          <span
            key={start}
            class="rejected"
            role="img"
            style={spanning(start, end)}
            {...describedAs(`${size(end - start)} unreadable, from byte ${number(start)}`)}
          />
        ))}
      </div>
      <figcaption class="small muted">
        <span>0</span>
        {caption ? (
          <strong>{caption}</strong>
        ) : (
          <span class="legend">
            {Object.entries(LEGEND).map(([name, label]) => (
              <span key={name}>
                <i class={name} /> {label}
              </span>
            ))}
          </span>
        )}
        <span>{size(bytes)}</span>
      </figcaption>
    </figure>
  );
}
