import type { VNode } from 'preact';
import { Notice } from '../shell/states.tsx';
import { number } from '../wording.ts';
import type { Background } from './background.ts';
import { Preview } from './preview.tsx';
import type { DocumentProps } from './props.ts';
import { PIXELS_PER_POINT, type Sheet } from './sheets.ts';

interface Props extends DocumentProps {
  sheet: Sheet;
  /** How many CSS pixels wide the sheet is shown, which decides how sharp its pictures are. */
  width: number;
  background?: Background;
}

/** The images of a sheet, each at its place. It fills its parent, which gives it its shape. */
export function SheetImages({ resultPath, record, sheet, width, background }: Props): VNode {
  const percent = (length: number, whole: number): string => `${(100 * length) / whole}%`;
  return (
    <>
      {sheet.images.map(({ name, box }) => (
        <Preview
          key={name}
          resultPath={resultPath}
          record={record}
          name={name}
          width={(width * box.width) / sheet.width}
          background={background}
          style={{
            left: percent(box.left, sheet.width),
            top: percent(box.top, sheet.height),
            width: percent(box.width, sheet.width),
            height: percent(box.height, sheet.height),
          }}
        />
      ))}
    </>
  );
}

/** A sheet at its natural size, or as wide as the text column if that is less. */
export function SheetInText(props: Omit<Props, 'width'> & { widest: number }): VNode {
  const { sheet, widest } = props;
  const shape = sheet.width / sheet.height;
  const width = Math.min(sheet.width * PIXELS_PER_POINT, widest);
  return (
    <span class="frames" style={{ width: `${width}px`, aspectRatio: shape, '--shape': shape }}>
      <SheetImages {...props} width={width} />
    </span>
  );
}

/** Says how much is shown of each damaged image on a sheet, under the name that its diagnostic uses. */
export function DamageNotices({ sheet }: { sheet: Sheet }): VNode {
  return (
    <>
      {sheet.images.map(
        ({ ownName, partial }) =>
          partial && (
            <Notice key={ownName} tone="bad">
              <span>
                Partial: {ownName} is damaged. Only {number(partial.rows)} of its {number(partial.of.height)} rows could
                be read, and the last of them may be wrong.
              </span>
            </Notice>
          ),
      )}
    </>
  );
}
