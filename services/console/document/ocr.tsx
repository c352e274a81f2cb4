// Recognised text, which is always shown as such.
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { parseXml } from '../../../libs/codecs/xml/parse.ts';
import type { OcrSummary } from '../../../libs/model/document/facts.ts';
import { addUnder } from '../../../libs/model/group.ts';
import { lineOf } from '../../../libs/model/publication/text.ts';
import { ocrFileOf } from '../../../libs/model/result/document-files.ts';
import { select } from '../../../libs/model/xml/tree.ts';
import { Notice } from '../shell/states.tsx';
import type { DocumentProps } from './props.ts';
import { useXmlFile } from './xml-file.ts';

export function OcrNotice({ ocr: { engine, confidence, lowConfidence, unread } }: { ocr: OcrSummary }): VNode {
  const doubtful = lowConfidence.map((page) => `${page.file} (${page.confidence})`);
  const sentences = [
    engine
      ? `Text marked OCR was recognised by ${engine}.`
      : 'Text marked OCR was recognised by the sender of the images.',
    'It is not the office’s text, and it holds errors.',
    confidence !== null && `The engine’s confidence is ${confidence} of 100.`,
    doubtful.length > 0 && `It is low on ${doubtful.join(', ')}.`,
    unread.length > 0 && `There is no text for ${unread.join(', ')}.`,
  ];
  return (
    <Notice tone="warn">
      <span>{sentences.filter(Boolean).join(' ')}</span>
    </Notice>
  );
}

/** By the name of each image, the paragraphs and claims that begin on it. A `<?page name?>` comes before each. */
function paragraphsByImage(xml: string): Map<string, string[]> {
  const byImage = new Map<string, string[]>();
  let image: string | undefined;
  for (const node of select(parseXml(xml), '*').flatMap(({ children }) => children)) {
    if (typeof node === 'string') continue;
    if (node.name === '?page') image = xml.slice(node.start, node.end).slice('<?page '.length, -'?>'.length);
    else if (image) addUnder(byImage, image, lineOf(node));
  }
  return byImage;
}

/** The recognised text of the images on one sheet. */
export function OcrOfSheet({ resultPath, record, images }: DocumentProps & { images: string[] }): VNode {
  const xml = useXmlFile(resultPath, ocrFileOf(record)).data;
  const byImage = useMemo(() => paragraphsByImage(xml ?? ''), [xml]);
  const paragraphs = images.flatMap((name) => byImage.get(name) ?? []);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <aside class="recognised" aria-label="OCR text of this page" tabIndex={0}>
      <h2>OCR text</h2>
      {paragraphs.map((text, index) => (
        <p key={index}>{text}</p>
      ))}
      {xml !== undefined && paragraphs.length === 0 && <p class="muted">No paragraph begins on this page.</p>}
    </aside>
  );
}
