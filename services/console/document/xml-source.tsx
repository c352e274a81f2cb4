import type { VNode } from 'preact';

/** Each coloured tag is a DOM element of its own, so longer files are shown without colour. */
const LONGEST_COLOURED = 500_000;

export function XmlSource({ xml }: { xml: string }): VNode {
  const pieces = xml.length > LONGEST_COLOURED ? [xml] : xml.split(/(<[^<>]*>)/);
  return (
    <pre class="card xml">{pieces.map((piece, index) => (index % 2 ? <span key={index}>{piece}</span> : piece))}</pre>
  );
}
