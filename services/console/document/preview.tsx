import type { CSSProperties, VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { documentUrl, request } from '../api.ts';
import { useLoad } from '../hooks.ts';
import type { Background } from './background.ts';
import type { DocumentProps } from './props.ts';

/** Only these widths are requested, so that a change of zoom can usually be served from the browser's cache. */
const WIDTHS = [400, 800, 1600, 3200, 5000];

interface Props extends DocumentProps {
  name: string;
  /** How many CSS pixels wide it is shown. */
  width: number;
  style: CSSProperties;
  /** With this queue, the picture is fetched in its turn even if it never comes into view. */
  background?: Background;
}

/** A TIFF as the API's PNG, fetched once it is nearly in view. The old picture stays while a sharper one loads. */
export function Preview({ resultPath, record, name, width, style, background }: Props): VNode {
  const box = useRef<HTMLSpanElement>(null);
  const [near, setNear] = useState(false);
  const [source, setSource] = useState<string>();
  useEffect(() => {
    const watcher = new IntersectionObserver((seen) => seen.some((entry) => entry.isIntersecting) && setNear(true), {
      rootMargin: '800px',
    });
    if (box.current) watcher.observe(box.current);
    return () => watcher.disconnect();
  }, []);

  const pixels = WIDTHS.find((step) => step >= width * devicePixelRatio) ?? WIDTHS.at(-1);
  const url = `${documentUrl(resultPath, record.id)}/previews/${encodeURIComponent(name)}?width=${pixels}`;
  const { data, error } = useLoad(near ? url : null, async (signal) => (await request(url, { signal })).blob());
  useEffect(() => data && setSource(URL.createObjectURL(data)), [data]);
  useEffect(() => () => source && URL.revokeObjectURL(source), [source]);

  const settled = useMemo(() => new AbortController(), []);
  useEffect(() => {
    background?.add(async () => {
      if (settled.signal.aborted) return;
      setNear(true);
      await new Promise((resolve) => settled.signal.addEventListener('abort', resolve));
    });
    return () => settled.abort();
  }, [background]);
  useEffect(() => {
    if (source || error) settled.abort();
  }, [source, error]);

  return (
    <span ref={box} class="preview" style={style}>
      {source ? (
        <img src={source} alt={name} draggable={false} />
      ) : (
        <span class="small">
          {error?.message ?? <span class="print-only">{name} had not loaded yet. Use the Print button.</span>}
        </span>
      )}
    </span>
  );
}
