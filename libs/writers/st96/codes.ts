// The code lists of ST.96 6.0, former codes included. The schema takes no other value where it asks for one of these.

const setOf = (codes: string): ReadonlySet<string> => new Set(codes.trim().split(/\s+/));

const IN_BOTH_LISTS = `
  AD AE AF AG AI AL AM AN AO AR AT AU AW AZ BA BB BD BE BF BG BH BI BJ BM BN BO BQ BR BS BT BV BW BY BZ CA CD CF CG
  CH CI CK CL CM CN CO CR CS CU CV CW CY CZ DD DE DJ DK DM DO DZ EC EE EG EH ER ES ET FI FJ FK FO FR GA GB GD GE GG
  GH GI GL GM GN GQ GR GS GT GW GY HK HN HR HT HU ID IE IL IM IN IQ IR IS IT JE JM JO JP KE KG KH KI KM KN KP KR KW
  KY KZ LA LB LC LI LK LR LS LT LU LV LY MA MC MD ME MG MK ML MM MN MO MP MR MS MT MU MV MW MX MY MZ NA NE NG NI NL
  NO NP NR NZ OM PA PE PG PH PK PL PT PW PY QA RH RO RS RU RW SA SB SC SD SE SG SH SI SK SL SM SN SO SR SS ST SU SV
  SX SY SZ TC TD TG TH TJ TL TM TN TO TR TT TV TW TZ UA UG US UY UZ VA VC VE VG VN VU WS YD YE YU ZA ZM ZW`;

/** WIPO ST.3. */
export const OFFICES = setOf(`${IN_BOTH_LISTS} AP BX DL DT EA EM EP EU GC IB OA QZ WO XN XU XV XX`);

/** ISO 3166-1. */
export const COUNTRIES = setOf(`${IN_BOTH_LISTS}
  AQ AS AX BL BU CC CX FM GF GP GU HM IO MF MH MQ NC NF NT NU PF PM PN PR PS RE SJ TF TK TP UM VI WF YT ZR`);

/** ISO 639-1. */
export const LANGUAGES = setOf(`
  aa ab ae af ak am an ar as av ay az ba be bg bh bi bm bn bo br bs ca ce ch co cr cs cu cv cy da de dv dz ee el en
  eo es et eu fa ff fi fj fo fr fy ga gd gl gn gu gv ha he hi ho hr ht hu hy hz ia id ie ig ii ik io is it iu ja jv
  jw ka kg ki kj kk kl km kn ko kr ks ku kv kw ky la lb lg li ln lo lt lu lv mg mh mi mk ml mn mo mr ms mt my na nb
  nd ne ng nl nn no nr nv ny oc oj om or os pa pi pl ps pt qu rm rn ro ru rw sa sc sd se sg sh si sk sl sm sn so sq
  sr ss st su sv sw ta te tg th ti tk tl tn to tr ts tt tw ty ug uk ur uz ve vi vo wa wo xh yi yo za zh zu`);
