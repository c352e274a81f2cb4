// Original file: proto/unreel/v1/unreel.proto

import type { Long } from '@grpc/proto-loader';

export interface _unreel_v1_Publication_Citation {
  'type'?: (string);
  'text'?: (string);
  'office'?: (string);
  'number'?: (string);
  'kind'?: (string);
  'date'?: (string);
  'key'?: (string);
  'citedBy'?: (string);
  'category'?: (string);
}

export interface _unreel_v1_Publication_Citation__Output {
  'type': (string);
  'text': (string);
  'office': (string);
  'number': (string);
  'kind': (string);
  'date': (string);
  'key': (string);
  'citedBy': (string);
  'category': (string);
}

export interface _unreel_v1_Publication_Dependency {
  'claim'?: (number);
  'dependsOn'?: (number)[];
}

export interface _unreel_v1_Publication_Dependency__Output {
  'claim': (number);
  'dependsOn': (number)[];
}

export interface _unreel_v1_Publication_File {
  'path'?: (string);
  'bytes'?: (number | string | Long);
  'sha256'?: (string);
}

export interface _unreel_v1_Publication_File__Output {
  'path': (string);
  'bytes': (number);
  'sha256': (string);
}

export interface _unreel_v1_Publication_Filing {
  'office'?: (string);
  'number'?: (string);
  'date'?: (string);
}

export interface _unreel_v1_Publication_Filing__Output {
  'office': (string);
  'number': (string);
  'date': (string);
}

export interface _unreel_v1_Publication_Ocr {
  'engine'?: (string);
  'confidence'?: (number);
}

export interface _unreel_v1_Publication_Ocr__Output {
  'engine': (string);
  'confidence': (number);
}

export interface _unreel_v1_Publication_OtherText {
  'section'?: (string);
  'lang'?: (string);
  'text'?: (string);
}

export interface _unreel_v1_Publication_OtherText__Output {
  'section': (string);
  'lang': (string);
  'text': (string);
}

export interface _unreel_v1_Publication_Party {
  'name'?: (string);
  'city'?: (string);
  'state'?: (string);
  'country'?: (string);
  'firstName'?: (string);
  'lastName'?: (string);
}

export interface _unreel_v1_Publication_Party__Output {
  'name': (string);
  'city': (string);
  'state': (string);
  'country': (string);
  'firstName': (string);
  'lastName': (string);
}

export interface _unreel_v1_Publication_Pct {
  'applicationNumber'?: (string);
  'filingDate'?: (string);
  'publicationNumber'?: (string);
  'publicationDate'?: (string);
  'key'?: (string);
}

export interface _unreel_v1_Publication_Pct__Output {
  'applicationNumber': (string);
  'filingDate': (string);
  'publicationNumber': (string);
  'publicationDate': (string);
  'key': (string);
}

export interface _unreel_v1_Publication_Related {
  'type'?: (string);
  'role'?: (string);
  'application'?: (_unreel_v1_Publication_Filing | null);
  'office'?: (string);
  'number'?: (string);
  'kind'?: (string);
  'date'?: (string);
  'key'?: (string);
}

export interface _unreel_v1_Publication_Related__Output {
  'type': (string);
  'role': (string);
  'application': (_unreel_v1_Publication_Filing__Output | null);
  'office': (string);
  'number': (string);
  'kind': (string);
  'date': (string);
  'key': (string);
}

export interface _unreel_v1_Publication_Title {
  'lang'?: (string);
  'text'?: (string);
}

export interface _unreel_v1_Publication_Title__Output {
  'lang': (string);
  'text': (string);
}

export interface Publication {
  'id'?: (string);
  'office'?: (string);
  'number'?: (string);
  'kind'?: (string);
  'key'?: (string);
  'publicationDate'?: (string);
  'recordDate'?: (string);
  'language'?: (string);
  'status'?: (string);
  'form'?: (string);
  'exception'?: (string);
  'titles'?: (_unreel_v1_Publication_Title)[];
  'applicants'?: (_unreel_v1_Publication_Party)[];
  'inventors'?: (_unreel_v1_Publication_Party)[];
  'owners'?: (_unreel_v1_Publication_Party)[];
  'agents'?: (_unreel_v1_Publication_Party)[];
  'ipc'?: (string)[];
  'cpc'?: (string)[];
  'locarno'?: (string)[];
  'nationalClasses'?: (string)[];
  'application'?: (_unreel_v1_Publication_Filing | null);
  'priorities'?: (_unreel_v1_Publication_Filing)[];
  'related'?: (_unreel_v1_Publication_Related)[];
  'pct'?: (_unreel_v1_Publication_Pct | null);
  'designatedStates'?: (string)[];
  'citations'?: (_unreel_v1_Publication_Citation)[];
  'abstract'?: (string);
  'description'?: (string);
  'claims'?: (string)[];
  'dependencies'?: (_unreel_v1_Publication_Dependency)[];
  'otherTexts'?: (_unreel_v1_Publication_OtherText)[];
  'textSource'?: (string);
  'files'?: (_unreel_v1_Publication_File)[];
  'medium'?: (string);
  'ocr'?: (_unreel_v1_Publication_Ocr | null);
}

export interface Publication__Output {
  'id': (string);
  'office': (string);
  'number': (string);
  'kind': (string);
  'key': (string);
  'publicationDate': (string);
  'recordDate': (string);
  'language': (string);
  'status': (string);
  'form': (string);
  'exception': (string);
  'titles': (_unreel_v1_Publication_Title__Output)[];
  'applicants': (_unreel_v1_Publication_Party__Output)[];
  'inventors': (_unreel_v1_Publication_Party__Output)[];
  'owners': (_unreel_v1_Publication_Party__Output)[];
  'agents': (_unreel_v1_Publication_Party__Output)[];
  'ipc': (string)[];
  'cpc': (string)[];
  'locarno': (string)[];
  'nationalClasses': (string)[];
  'application': (_unreel_v1_Publication_Filing__Output | null);
  'priorities': (_unreel_v1_Publication_Filing__Output)[];
  'related': (_unreel_v1_Publication_Related__Output)[];
  'pct': (_unreel_v1_Publication_Pct__Output | null);
  'designatedStates': (string)[];
  'citations': (_unreel_v1_Publication_Citation__Output)[];
  'abstract': (string);
  'description': (string);
  'claims': (string)[];
  'dependencies': (_unreel_v1_Publication_Dependency__Output)[];
  'otherTexts': (_unreel_v1_Publication_OtherText__Output)[];
  'textSource': (string);
  'files': (_unreel_v1_Publication_File__Output)[];
  'medium': (string);
  'ocr': (_unreel_v1_Publication_Ocr__Output | null);
}
