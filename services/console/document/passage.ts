// Leads from a search hit to its passage in the text.
import { useEffect } from 'preact/hooks';

/** `query` names the hit's `section`, the `number` of its paragraph or claim, and a word in it to `find`. */
export function usePassage(query: URLSearchParams, text: unknown): void {
  useEffect(() => {
    const word = query.get('find')?.toLowerCase();
    if (!word) return;
    const sections = [...document.querySelectorAll<HTMLElement>('.paper > section')];
    const named = sections.filter(({ dataset }) => dataset.section === query.get('section'));
    const paragraphs = (named.length > 0 ? named : sections)
      .flatMap((section) => [...section.querySelectorAll<HTMLElement>('.paragraph, h4, .front .small')])
      .filter(({ textContent }) => textContent.toLowerCase().includes(word));
    const found = paragraphs.find(({ dataset }) => dataset.number === query.get('number')) ?? paragraphs[0];
    found?.closest('details')?.setAttribute('open', '');
    found?.classList.add('found');
    // After the console has put a newly opened screen at its top.
    const frame = requestAnimationFrame(() => found?.scrollIntoView({ block: 'center' }));
    return () => {
      cancelAnimationFrame(frame);
      found?.classList.remove('found');
    };
  }, [String(query), text]);
}
