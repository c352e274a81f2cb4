const pairs = (list: string): Map<string, string> =>
  new Map(list.split(/\s+/).map((pair) => pair.split('=') as [string, string]));

/** Old codes that ST.3 has given to no other state, so they mean the same in any year. EN is England, and WA Wales. */
const RETIRED = pairs(`CB=CD CE=CL DA=BJ DL=DD DR=DO DT=DE EI=IE EN=GB FL=LI HI=HT HO=HN JA=JP KA=CM KS=KR KU=KW MJ=ML
  OE=AT PO=PL PP=PG RC=CN RP=PH SF=FI SP=ES SW=SE TA=TZ TI=TO TS=TD UK=GB UV=BF WA=GB WL=SL WN=NG ZB=ZM`);

/** Codes that have meant another state since 1978. SC was Scotland. */
const REASSIGNED =
  pairs(`AG=DZ BH=BT BT=BW CD=KH CL=LK CV=VA EA=ET ET=EG GE=GM GI=GN GU=GT KN=KP MD=MG ML=MT MO=MN MS=MU
  MT=MR MU=OM NA=NI NI=NE PG=PY PM=PA RU=RO SC=GB SL=SV SR=SY TD=TT TO=TG`);

/** The ST.3 code for a CNT. From 1978 the Green Book adds a third character: X, or a digit for a part of the state. */
export function countryOf(code: string, issueDate: string): string {
  const [, letters, third] = /^([A-Z]{2})([X\d]?)$/.exec(code) ?? [];
  if (!letters) return code;
  const isBefore1978 = !third && issueDate !== '' && issueDate < '1978';
  return RETIRED.get(letters) ?? (isBefore1978 ? REASSIGNED.get(letters) : undefined) ?? letters;
}
