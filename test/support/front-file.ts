// Invented documents in the ST.36 that the offices issue today.

const id = (country: string, number: string, more = ''): string =>
  `<document-id><country>${country}</country><doc-number>${number}</doc-number>${more}</document-id>`;

export const person = (
  last: string,
  first: string,
  address = '<city>Testburg</city><state>OH</state><country>US</country>',
): string =>
  `<addressbook><last-name>${last}</last-name><first-name>${first}</first-name><address>${address}</address></addressbook>`;

export const citing = (country: string, number: string, by = 'examiner'): string =>
  `<us-citation><patcit num="00001">${id(country, number)}</patcit><category>cited by ${by}</category></us-citation>`;

interface Grant {
  number?: string;
  date?: string;
  citations?: string;
  bibliography?: string;
  description?: string;
}

/** In version 4.5 of the USPTO's DTD. */
export function usGrant(grant: Grant = {}): string {
  const {
    number = '09999001',
    date = '20180612',
    citations = '',
    bibliography = '',
    description = 'It folds.',
  } = grant;
  return `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE us-patent-grant SYSTEM "us-patent-grant-v45-2014-04-03.dtd" [ ]>
<us-patent-grant lang="EN" dtd-version="v4.5 2014-04-03" file="US${number}-${date}.XML" status="PRODUCTION" id="us-patent-grant" country="US" date-produced="20180101" date-publ="${date}">
<us-bibliographic-data-grant>
<publication-reference>${id('US', number, `<kind>B2</kind><date>${date}</date>`)}</publication-reference>
<application-reference appl-type="utility">${id('US', '15999001', '<date>20160229</date>')}</application-reference>
${bibliography}
<invention-title id="title">Folding kettle for H<sub>2</sub>O</invention-title>
<us-references-cited>${citations}</us-references-cited>
<us-parties><inventors><inventor sequence="001">${person('Quillfeather', 'Orla')}</inventor></inventors></us-parties>
</us-bibliographic-data-grant>
<abstract id="abstract"><p id="p-0001" num="0000">A kettle that packs flat.</p></abstract>
<description id="description"><p id="p-0002" num="0001">${description}</p></description>
<claims id="claims">
<claim id="CLM-00001" num="00001"><claim-text>1. A kettle with pleated walls.</claim-text></claim>
<claim id="CLM-00002" num="00002"><claim-text>2. The kettle of <claim-ref idref="CLM-00001">claim 1</claim-ref>, in tin.</claim-text></claim>
</claims>
</us-patent-grant>
`;
}

export const sequenceListing = (number = '09999001'): string => `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE sequence-cwu SYSTEM "us-sequence-listing.dtd" [ ]>
<sequence-cwu id="SEQLST-0">
<publication-reference>${id('US', number, '<kind>B2</kind>')}</publication-reference>
<number>1</number><sequence><s400>gattaca</s400></sequence>
</sequence-cwu>
`;

export const epDocument = (tags = '', body = ''): string => `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE ep-patent-document PUBLIC "-//EPO//EP PATENT DOCUMENT 1.5//EN" "ep-patent-document-v1-5.dtd">
<ep-patent-document id="EP19999001A1" file="EP19999001NWA1.xml" lang="de" country="EP" doc-number="9999001" kind="A1" date-publ="20200108" status="n" dtd-version="ep-patent-document-v1-5">
<SDOBI lang="de"><B100><B110>9999001</B110><B130>A1</B130><B140><date>20200108</date></B140><B190>EP</B190></B100>
<B200><B210>19999001.1</B210></B200><B500><B540><B541>de</B541><B542>Faltbarer Wasserkessel für Würfel</B542></B540></B500>${tags}</SDOBI>${body}
</ep-patent-document>`;
