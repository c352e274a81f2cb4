import type { ComponentChildren, VNode } from 'preact';
import type { Passage } from '../../../libs/collection/search/passages.ts';
import { documentLink } from '../links.ts';

const SECTIONS: Record<Passage['section'], string> = {
  abstract: 'Abstract',
  description: 'Description',
  claims: 'Claims',
  other: 'Text',
};

function marked({ text, marks }: Passage): ComponentChildren {
  const pieces = marks.flatMap(({ start, end }, index) => [
    text.slice(marks[index - 1]?.end ?? 0, start),
    <mark key={start}>{text.slice(start, end)}</mark>,
  ]);
  return [...pieces, text.slice(marks.at(-1)?.end ?? 0)];
}

function linkTo(resultPath: string, id: string, { section, number, page, text, marks: [first] }: Passage): string {
  const find = first && text.slice(first.start, first.end);
  return documentLink(resultPath, id, {
    view: 'text',
    section,
    ...(number && { number }),
    ...(page && { page }),
    ...(find && { find }),
  });
}

/** Where a search matched a document's text. Each passage links to its place in the document. */
export function Passages({
  resultPath,
  id,
  passages = [],
}: {
  resultPath: string;
  id: string;
  passages?: Passage[];
}): VNode {
  return (
    <>
      {passages.map((passage) => (
        <p key={passage.section} class="passage small">
          <a href={linkTo(resultPath, id, passage)}>
            {SECTIONS[passage.section]}
            {passage.number && ` ${passage.number}`}
            {passage.ocr && ' (OCR)'}
          </a>{' '}
          {marked(passage)}
        </p>
      ))}
    </>
  );
}
