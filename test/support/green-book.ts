/** An invented Green Book patent. `front` goes after its inventor, and `text` is its detailed description. */
export function greenBookPatent(
  number = '09000001',
  { front = '', text = 'PAR  A reel turns.', claims = CLAIMS, count = 2 } = {},
) {
  const sum = [...number].reduce((total, digit, i) => total + (Number(digit) || 0) * (9 - i), 0);
  return `PATN
WKU  ${number}${((11 - (sum % 11)) % 11) % 10}
SRC  5
APN  1234567
APD  19740102
TTL  Reel for Fe.sub.2 O.sub.3 tape
ISD  19760106
NCL  ${count}
INVT
NAM  Example, Jr.; Erik
CTY  Exampleton
CNT  DT
${front && `${front}\n`}DETD
${text}
${claims}
`;
}

const CLAIMS = `CLMS
STM  I claim:
NUM  1.
PAR  1. A reel with
PA1  a hub, and
PA2  a flange.
NUM  2.
PAR  2. The reel of claim
      1, which is round.`;

export const GREEN_BOOK_HEADER = 'HHHHHT        APS1        ISSUE - 760106\n';
