import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useWindowEvent } from '../hooks.ts';

/** A browser prints at once, with whatever pictures it has. This button and Ctrl+P first wait for `loadPictures`. */
export function PrintButton({ loadPictures }: { loadPictures(): Promise<void> }): VNode {
  const [isWaiting, setWaiting] = useState(false);
  const print = async (): Promise<void> => {
    setWaiting(true);
    await loadPictures();
    await Promise.allSettled([...document.images].map((image) => image.decode()));
    setWaiting(false);
    window.print();
  };
  useWindowEvent('keydown', (event) => {
    const { key, ctrlKey, metaKey, altKey } = event as KeyboardEvent;
    if (key !== 'p' || !(ctrlKey || metaKey) || altKey) return;
    event.preventDefault();
    if (!isWaiting) void print();
  });
  return (
    <button type="button" class="quiet" disabled={isWaiting} onClick={print}>
      {isWaiting ? 'Loading drawings…' : 'Print'}
    </button>
  );
}
