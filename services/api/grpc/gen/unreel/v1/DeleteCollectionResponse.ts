// Original file: proto/unreel/v1/unreel.proto


export interface DeleteCollectionResponse {
}

export interface DeleteCollectionResponse__Output {
}
