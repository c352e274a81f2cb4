/** An invented application of 2001 to 2004. `front` ends its bibliography, and `text` is its detailed description. */
export function usApplication(
  number = '20029000001',
  { front = '', text = '<paragraph>A reel.</paragraph>', more = '' } = {},
) {
  const file = `US${number}A1-20020103-D00001.TIF`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE patent-application-publication SYSTEM "pap-v16-2002-01-01.dtd" [
<!ENTITY ${file} SYSTEM "${file}" NDATA TIF>
]>
<patent-application-publication>
<subdoc-bibliographic-information>
<document-id><doc-number>${number}</doc-number><kind-code>A1</kind-code><document-date>20020103</document-date></document-id>
<domestic-filing-data><application-number><doc-number>09000001</doc-number></application-number>
<filing-date>20010102</filing-date></domestic-filing-data>
<foreign-priority-data><priority-application-number><doc-number>100 1</doc-number></priority-application-number>
<filing-date>20000103</filing-date><country-code>DE</country-code></foreign-priority-data>
<technical-information>
<classification-ipc><classification-ipc-primary><ipc>B65H075/14</ipc></classification-ipc-primary></classification-ipc>
<title-of-invention>Reel of SiO<highlight><subscript>2</subscript></highlight></title-of-invention>
</technical-information>
<inventors><first-named-inventor>
<name><given-name>Erika</given-name><middle-name>M.</middle-name><family-name>Ex&auml;mple</family-name></name>
<residence><residence-non-us><city>Exampleton</city><country-code>DE</country-code></residence-non-us></residence>
</first-named-inventor></inventors>${front}
</subdoc-bibliographic-information>
<subdoc-description><detailed-description><section>${text}</section></detailed-description></subdoc-description>${more}
<subdoc-claims><heading>We claim:</heading>
<claim id="CLM-00001"><claim-text>1. A reel with <claim-text>a hub.</claim-text></claim-text></claim>
<claim id="CLM-00002"><claim-text>2. The reel of <dependent-claim-reference depends_on="CLM-00001"><claim-text>claim 1</claim-text></dependent-claim-reference>.</claim-text></claim>
<claim id="CLM-00003"><claim-text>3. The reel of claim 1 or claim <highlight><bold>2</bold></highlight>.</claim-text></claim>
</subdoc-claims>
<subdoc-drawings id="DRAWINGS"><heading>Drawings</heading><representative-figure>1</representative-figure>
<figure id="figure-D00001"><image id="EMI-D00001" file="${file}" imf="TIFF" ti="DR"/></figure>
</subdoc-drawings>
</patent-application-publication>
`;
}
