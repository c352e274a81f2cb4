// What PDF/A-2b (ISO 19005-2) asks of a file of black and white pages.

/** Grey that depends on no device (6.2.4.3). Black and white need no ICC profile. */
export const GREY = '[/CalGray<</WhitePoint[0.9505 1 1.089]>>]';

/** In units, which a larger page must enlarge (6.1.13). */
export const PAGE_SIDE = { least: 3, most: 14_400 } as const;

const NAMESPACES = [
  'xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/"',
  'xmlns:dc="http://purl.org/dc/elements/1.1/"',
  'xmlns:pdf="http://ns.adobe.com/pdf/1.3/"',
].join(' ');

const escaped = (text: string): string =>
  text.replace(/\p{Cc}/gu, ' ').replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);

/** The XMP packet that claims conformance (6.6). It has no date, so that it is the same on any day. */
export function archivalMetadata(title: string, producer: string): Uint8Array {
  return Buffer.from(`<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" ${NAMESPACES}>
<pdfaid:part>2</pdfaid:part>
<pdfaid:conformance>B</pdfaid:conformance>
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">${escaped(title)}</rdf:li></rdf:Alt></dc:title>
<pdf:Producer>${escaped(producer)}</pdf:Producer>
</rdf:Description>
</rdf:RDF>
</x:xmpmeta>
<?xpacket end="r"?>`);
}
