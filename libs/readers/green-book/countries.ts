/** The codes that ST.3 replaced in 1978, several of which now mean another state, and those of Britain's parts. */
const BEFORE_1978 = new Map(
  `BH=BT BT=BW CD=KH CE=CL CL=LK CV=VA DA=BJ DL=DD DR=DO DT=DE EA=ET EI=IE EN=GB ET=EG FL=LI GE=GM GI=GN GU=GT HI=HT HO=HN
  JA=JP KA=CM KN=KP KS=KR KU=KW MD=MG MJ=ML ML=MT MO=MN MS=MU MT=MR MU=OM NA=NI NI=NE OE=AT PG=PY PM=PA PO=PL PP=PG RC=CN
  RU=RO SF=FI SL=SV SR=SY SW=SE TA=TZ TD=TT TI=TO TO=TG TS=TD UK=GB WL=SL WN=NG ZB=ZM`
    .split(/\s+/)
    .map((pair) => pair.split('=') as [string, string]),
);
/** These were never given to another. */
const RETIRED = /^(DL|DT|EN|JA|OE|SF|SW|UK)$/;

/** ST.3's code. From 1978 the Green Book adds a third character: X, or a digit for a part of the state. */
export function countryOf(code: string, issued: string): string {
  const [, letters, third] = /^([A-Z]{2})([X\d]?)$/.exec(code) ?? [];
  if (!letters) return code;
  const isOld = RETIRED.test(letters) || (!third && issued !== '' && issued < '1978');
  return (isOld && BEFORE_1978.get(letters)) || letters;
}
