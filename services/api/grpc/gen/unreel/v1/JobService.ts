// Original file: proto/unreel/v1/unreel.proto

import type * as grpc from '@grpc/grpc-js'
import type { MethodDefinition } from '@grpc/proto-loader'
import type { AddJobToCollectionRequest as _unreel_v1_AddJobToCollectionRequest, AddJobToCollectionRequest__Output as _unreel_v1_AddJobToCollectionRequest__Output } from '../../unreel/v1/AddJobToCollectionRequest.ts';
import type { AddJobToCollectionResponse as _unreel_v1_AddJobToCollectionResponse, AddJobToCollectionResponse__Output as _unreel_v1_AddJobToCollectionResponse__Output } from '../../unreel/v1/AddJobToCollectionResponse.ts';
import type { CancelJobRequest as _unreel_v1_CancelJobRequest, CancelJobRequest__Output as _unreel_v1_CancelJobRequest__Output } from '../../unreel/v1/CancelJobRequest.ts';
import type { CancelJobResponse as _unreel_v1_CancelJobResponse, CancelJobResponse__Output as _unreel_v1_CancelJobResponse__Output } from '../../unreel/v1/CancelJobResponse.ts';
import type { CancelOcrRequest as _unreel_v1_CancelOcrRequest, CancelOcrRequest__Output as _unreel_v1_CancelOcrRequest__Output } from '../../unreel/v1/CancelOcrRequest.ts';
import type { CancelOcrResponse as _unreel_v1_CancelOcrResponse, CancelOcrResponse__Output as _unreel_v1_CancelOcrResponse__Output } from '../../unreel/v1/CancelOcrResponse.ts';
import type { CheckAuthorityFileRequest as _unreel_v1_CheckAuthorityFileRequest, CheckAuthorityFileRequest__Output as _unreel_v1_CheckAuthorityFileRequest__Output } from '../../unreel/v1/CheckAuthorityFileRequest.ts';
import type { CheckAuthorityFileResponse as _unreel_v1_CheckAuthorityFileResponse, CheckAuthorityFileResponse__Output as _unreel_v1_CheckAuthorityFileResponse__Output } from '../../unreel/v1/CheckAuthorityFileResponse.ts';
import type { DecideRequest as _unreel_v1_DecideRequest, DecideRequest__Output as _unreel_v1_DecideRequest__Output } from '../../unreel/v1/DecideRequest.ts';
import type { DecideResponse as _unreel_v1_DecideResponse, DecideResponse__Output as _unreel_v1_DecideResponse__Output } from '../../unreel/v1/DecideResponse.ts';
import type { DeleteCollectionRequest as _unreel_v1_DeleteCollectionRequest, DeleteCollectionRequest__Output as _unreel_v1_DeleteCollectionRequest__Output } from '../../unreel/v1/DeleteCollectionRequest.ts';
import type { DeleteCollectionResponse as _unreel_v1_DeleteCollectionResponse, DeleteCollectionResponse__Output as _unreel_v1_DeleteCollectionResponse__Output } from '../../unreel/v1/DeleteCollectionResponse.ts';
import type { DeleteJobRequest as _unreel_v1_DeleteJobRequest, DeleteJobRequest__Output as _unreel_v1_DeleteJobRequest__Output } from '../../unreel/v1/DeleteJobRequest.ts';
import type { DeleteJobResponse as _unreel_v1_DeleteJobResponse, DeleteJobResponse__Output as _unreel_v1_DeleteJobResponse__Output } from '../../unreel/v1/DeleteJobResponse.ts';
import type { DownloadArchiveRequest as _unreel_v1_DownloadArchiveRequest, DownloadArchiveRequest__Output as _unreel_v1_DownloadArchiveRequest__Output } from '../../unreel/v1/DownloadArchiveRequest.ts';
import type { DownloadArchiveResponse as _unreel_v1_DownloadArchiveResponse, DownloadArchiveResponse__Output as _unreel_v1_DownloadArchiveResponse__Output } from '../../unreel/v1/DownloadArchiveResponse.ts';
import type { DownloadFileRequest as _unreel_v1_DownloadFileRequest, DownloadFileRequest__Output as _unreel_v1_DownloadFileRequest__Output } from '../../unreel/v1/DownloadFileRequest.ts';
import type { DownloadFileResponse as _unreel_v1_DownloadFileResponse, DownloadFileResponse__Output as _unreel_v1_DownloadFileResponse__Output } from '../../unreel/v1/DownloadFileResponse.ts';
import type { DownloadInputRequest as _unreel_v1_DownloadInputRequest, DownloadInputRequest__Output as _unreel_v1_DownloadInputRequest__Output } from '../../unreel/v1/DownloadInputRequest.ts';
import type { DownloadInputResponse as _unreel_v1_DownloadInputResponse, DownloadInputResponse__Output as _unreel_v1_DownloadInputResponse__Output } from '../../unreel/v1/DownloadInputResponse.ts';
import type { DownloadReportRequest as _unreel_v1_DownloadReportRequest, DownloadReportRequest__Output as _unreel_v1_DownloadReportRequest__Output } from '../../unreel/v1/DownloadReportRequest.ts';
import type { DownloadReportResponse as _unreel_v1_DownloadReportResponse, DownloadReportResponse__Output as _unreel_v1_DownloadReportResponse__Output } from '../../unreel/v1/DownloadReportResponse.ts';
import type { GetCollectionRequest as _unreel_v1_GetCollectionRequest, GetCollectionRequest__Output as _unreel_v1_GetCollectionRequest__Output } from '../../unreel/v1/GetCollectionRequest.ts';
import type { GetCollectionResponse as _unreel_v1_GetCollectionResponse, GetCollectionResponse__Output as _unreel_v1_GetCollectionResponse__Output } from '../../unreel/v1/GetCollectionResponse.ts';
import type { GetJobRequest as _unreel_v1_GetJobRequest, GetJobRequest__Output as _unreel_v1_GetJobRequest__Output } from '../../unreel/v1/GetJobRequest.ts';
import type { GetJobResponse as _unreel_v1_GetJobResponse, GetJobResponse__Output as _unreel_v1_GetJobResponse__Output } from '../../unreel/v1/GetJobResponse.ts';
import type { GetOcrRequest as _unreel_v1_GetOcrRequest, GetOcrRequest__Output as _unreel_v1_GetOcrRequest__Output } from '../../unreel/v1/GetOcrRequest.ts';
import type { GetOcrResponse as _unreel_v1_GetOcrResponse, GetOcrResponse__Output as _unreel_v1_GetOcrResponse__Output } from '../../unreel/v1/GetOcrResponse.ts';
import type { ListCollectionsRequest as _unreel_v1_ListCollectionsRequest, ListCollectionsRequest__Output as _unreel_v1_ListCollectionsRequest__Output } from '../../unreel/v1/ListCollectionsRequest.ts';
import type { ListCollectionsResponse as _unreel_v1_ListCollectionsResponse, ListCollectionsResponse__Output as _unreel_v1_ListCollectionsResponse__Output } from '../../unreel/v1/ListCollectionsResponse.ts';
import type { ListDecisionsRequest as _unreel_v1_ListDecisionsRequest, ListDecisionsRequest__Output as _unreel_v1_ListDecisionsRequest__Output } from '../../unreel/v1/ListDecisionsRequest.ts';
import type { ListDecisionsResponse as _unreel_v1_ListDecisionsResponse, ListDecisionsResponse__Output as _unreel_v1_ListDecisionsResponse__Output } from '../../unreel/v1/ListDecisionsResponse.ts';
import type { ListDocumentsRequest as _unreel_v1_ListDocumentsRequest, ListDocumentsRequest__Output as _unreel_v1_ListDocumentsRequest__Output } from '../../unreel/v1/ListDocumentsRequest.ts';
import type { ListDocumentsResponse as _unreel_v1_ListDocumentsResponse, ListDocumentsResponse__Output as _unreel_v1_ListDocumentsResponse__Output } from '../../unreel/v1/ListDocumentsResponse.ts';
import type { ListHistoryRequest as _unreel_v1_ListHistoryRequest, ListHistoryRequest__Output as _unreel_v1_ListHistoryRequest__Output } from '../../unreel/v1/ListHistoryRequest.ts';
import type { ListHistoryResponse as _unreel_v1_ListHistoryResponse, ListHistoryResponse__Output as _unreel_v1_ListHistoryResponse__Output } from '../../unreel/v1/ListHistoryResponse.ts';
import type { ListJobsRequest as _unreel_v1_ListJobsRequest, ListJobsRequest__Output as _unreel_v1_ListJobsRequest__Output } from '../../unreel/v1/ListJobsRequest.ts';
import type { ListJobsResponse as _unreel_v1_ListJobsResponse, ListJobsResponse__Output as _unreel_v1_ListJobsResponse__Output } from '../../unreel/v1/ListJobsResponse.ts';
import type { RetryJobRequest as _unreel_v1_RetryJobRequest, RetryJobRequest__Output as _unreel_v1_RetryJobRequest__Output } from '../../unreel/v1/RetryJobRequest.ts';
import type { RetryJobResponse as _unreel_v1_RetryJobResponse, RetryJobResponse__Output as _unreel_v1_RetryJobResponse__Output } from '../../unreel/v1/RetryJobResponse.ts';
import type { StartOcrRequest as _unreel_v1_StartOcrRequest, StartOcrRequest__Output as _unreel_v1_StartOcrRequest__Output } from '../../unreel/v1/StartOcrRequest.ts';
import type { StartOcrResponse as _unreel_v1_StartOcrResponse, StartOcrResponse__Output as _unreel_v1_StartOcrResponse__Output } from '../../unreel/v1/StartOcrResponse.ts';
import type { StreamPublicationsRequest as _unreel_v1_StreamPublicationsRequest, StreamPublicationsRequest__Output as _unreel_v1_StreamPublicationsRequest__Output } from '../../unreel/v1/StreamPublicationsRequest.ts';
import type { StreamPublicationsResponse as _unreel_v1_StreamPublicationsResponse, StreamPublicationsResponse__Output as _unreel_v1_StreamPublicationsResponse__Output } from '../../unreel/v1/StreamPublicationsResponse.ts';
import type { SubmitJobRequest as _unreel_v1_SubmitJobRequest, SubmitJobRequest__Output as _unreel_v1_SubmitJobRequest__Output } from '../../unreel/v1/SubmitJobRequest.ts';
import type { SubmitJobResponse as _unreel_v1_SubmitJobResponse, SubmitJobResponse__Output as _unreel_v1_SubmitJobResponse__Output } from '../../unreel/v1/SubmitJobResponse.ts';
import type { WatchJobRequest as _unreel_v1_WatchJobRequest, WatchJobRequest__Output as _unreel_v1_WatchJobRequest__Output } from '../../unreel/v1/WatchJobRequest.ts';
import type { WatchJobResponse as _unreel_v1_WatchJobResponse, WatchJobResponse__Output as _unreel_v1_WatchJobResponse__Output } from '../../unreel/v1/WatchJobResponse.ts';

export interface JobServiceClient extends grpc.Client {
  AddJobToCollection(argument: _unreel_v1_AddJobToCollectionRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_AddJobToCollectionResponse__Output>): grpc.ClientUnaryCall;
  AddJobToCollection(argument: _unreel_v1_AddJobToCollectionRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_AddJobToCollectionResponse__Output>): grpc.ClientUnaryCall;
  AddJobToCollection(argument: _unreel_v1_AddJobToCollectionRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_AddJobToCollectionResponse__Output>): grpc.ClientUnaryCall;
  AddJobToCollection(argument: _unreel_v1_AddJobToCollectionRequest, callback: grpc.requestCallback<_unreel_v1_AddJobToCollectionResponse__Output>): grpc.ClientUnaryCall;
  addJobToCollection(argument: _unreel_v1_AddJobToCollectionRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_AddJobToCollectionResponse__Output>): grpc.ClientUnaryCall;
  addJobToCollection(argument: _unreel_v1_AddJobToCollectionRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_AddJobToCollectionResponse__Output>): grpc.ClientUnaryCall;
  addJobToCollection(argument: _unreel_v1_AddJobToCollectionRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_AddJobToCollectionResponse__Output>): grpc.ClientUnaryCall;
  addJobToCollection(argument: _unreel_v1_AddJobToCollectionRequest, callback: grpc.requestCallback<_unreel_v1_AddJobToCollectionResponse__Output>): grpc.ClientUnaryCall;
  
  CancelJob(argument: _unreel_v1_CancelJobRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_CancelJobResponse__Output>): grpc.ClientUnaryCall;
  CancelJob(argument: _unreel_v1_CancelJobRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_CancelJobResponse__Output>): grpc.ClientUnaryCall;
  CancelJob(argument: _unreel_v1_CancelJobRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_CancelJobResponse__Output>): grpc.ClientUnaryCall;
  CancelJob(argument: _unreel_v1_CancelJobRequest, callback: grpc.requestCallback<_unreel_v1_CancelJobResponse__Output>): grpc.ClientUnaryCall;
  cancelJob(argument: _unreel_v1_CancelJobRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_CancelJobResponse__Output>): grpc.ClientUnaryCall;
  cancelJob(argument: _unreel_v1_CancelJobRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_CancelJobResponse__Output>): grpc.ClientUnaryCall;
  cancelJob(argument: _unreel_v1_CancelJobRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_CancelJobResponse__Output>): grpc.ClientUnaryCall;
  cancelJob(argument: _unreel_v1_CancelJobRequest, callback: grpc.requestCallback<_unreel_v1_CancelJobResponse__Output>): grpc.ClientUnaryCall;
  
  CancelOcr(argument: _unreel_v1_CancelOcrRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_CancelOcrResponse__Output>): grpc.ClientUnaryCall;
  CancelOcr(argument: _unreel_v1_CancelOcrRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_CancelOcrResponse__Output>): grpc.ClientUnaryCall;
  CancelOcr(argument: _unreel_v1_CancelOcrRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_CancelOcrResponse__Output>): grpc.ClientUnaryCall;
  CancelOcr(argument: _unreel_v1_CancelOcrRequest, callback: grpc.requestCallback<_unreel_v1_CancelOcrResponse__Output>): grpc.ClientUnaryCall;
  cancelOcr(argument: _unreel_v1_CancelOcrRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_CancelOcrResponse__Output>): grpc.ClientUnaryCall;
  cancelOcr(argument: _unreel_v1_CancelOcrRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_CancelOcrResponse__Output>): grpc.ClientUnaryCall;
  cancelOcr(argument: _unreel_v1_CancelOcrRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_CancelOcrResponse__Output>): grpc.ClientUnaryCall;
  cancelOcr(argument: _unreel_v1_CancelOcrRequest, callback: grpc.requestCallback<_unreel_v1_CancelOcrResponse__Output>): grpc.ClientUnaryCall;
  
  CheckAuthorityFile(metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientDuplexStream<_unreel_v1_CheckAuthorityFileRequest, _unreel_v1_CheckAuthorityFileResponse__Output>;
  CheckAuthorityFile(options?: grpc.CallOptions): grpc.ClientDuplexStream<_unreel_v1_CheckAuthorityFileRequest, _unreel_v1_CheckAuthorityFileResponse__Output>;
  checkAuthorityFile(metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientDuplexStream<_unreel_v1_CheckAuthorityFileRequest, _unreel_v1_CheckAuthorityFileResponse__Output>;
  checkAuthorityFile(options?: grpc.CallOptions): grpc.ClientDuplexStream<_unreel_v1_CheckAuthorityFileRequest, _unreel_v1_CheckAuthorityFileResponse__Output>;
  
  Decide(argument: _unreel_v1_DecideRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_DecideResponse__Output>): grpc.ClientUnaryCall;
  Decide(argument: _unreel_v1_DecideRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_DecideResponse__Output>): grpc.ClientUnaryCall;
  Decide(argument: _unreel_v1_DecideRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_DecideResponse__Output>): grpc.ClientUnaryCall;
  Decide(argument: _unreel_v1_DecideRequest, callback: grpc.requestCallback<_unreel_v1_DecideResponse__Output>): grpc.ClientUnaryCall;
  decide(argument: _unreel_v1_DecideRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_DecideResponse__Output>): grpc.ClientUnaryCall;
  decide(argument: _unreel_v1_DecideRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_DecideResponse__Output>): grpc.ClientUnaryCall;
  decide(argument: _unreel_v1_DecideRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_DecideResponse__Output>): grpc.ClientUnaryCall;
  decide(argument: _unreel_v1_DecideRequest, callback: grpc.requestCallback<_unreel_v1_DecideResponse__Output>): grpc.ClientUnaryCall;
  
  DeleteCollection(argument: _unreel_v1_DeleteCollectionRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_DeleteCollectionResponse__Output>): grpc.ClientUnaryCall;
  DeleteCollection(argument: _unreel_v1_DeleteCollectionRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_DeleteCollectionResponse__Output>): grpc.ClientUnaryCall;
  DeleteCollection(argument: _unreel_v1_DeleteCollectionRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_DeleteCollectionResponse__Output>): grpc.ClientUnaryCall;
  DeleteCollection(argument: _unreel_v1_DeleteCollectionRequest, callback: grpc.requestCallback<_unreel_v1_DeleteCollectionResponse__Output>): grpc.ClientUnaryCall;
  deleteCollection(argument: _unreel_v1_DeleteCollectionRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_DeleteCollectionResponse__Output>): grpc.ClientUnaryCall;
  deleteCollection(argument: _unreel_v1_DeleteCollectionRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_DeleteCollectionResponse__Output>): grpc.ClientUnaryCall;
  deleteCollection(argument: _unreel_v1_DeleteCollectionRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_DeleteCollectionResponse__Output>): grpc.ClientUnaryCall;
  deleteCollection(argument: _unreel_v1_DeleteCollectionRequest, callback: grpc.requestCallback<_unreel_v1_DeleteCollectionResponse__Output>): grpc.ClientUnaryCall;
  
  DeleteJob(argument: _unreel_v1_DeleteJobRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_DeleteJobResponse__Output>): grpc.ClientUnaryCall;
  DeleteJob(argument: _unreel_v1_DeleteJobRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_DeleteJobResponse__Output>): grpc.ClientUnaryCall;
  DeleteJob(argument: _unreel_v1_DeleteJobRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_DeleteJobResponse__Output>): grpc.ClientUnaryCall;
  DeleteJob(argument: _unreel_v1_DeleteJobRequest, callback: grpc.requestCallback<_unreel_v1_DeleteJobResponse__Output>): grpc.ClientUnaryCall;
  deleteJob(argument: _unreel_v1_DeleteJobRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_DeleteJobResponse__Output>): grpc.ClientUnaryCall;
  deleteJob(argument: _unreel_v1_DeleteJobRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_DeleteJobResponse__Output>): grpc.ClientUnaryCall;
  deleteJob(argument: _unreel_v1_DeleteJobRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_DeleteJobResponse__Output>): grpc.ClientUnaryCall;
  deleteJob(argument: _unreel_v1_DeleteJobRequest, callback: grpc.requestCallback<_unreel_v1_DeleteJobResponse__Output>): grpc.ClientUnaryCall;
  
  DownloadArchive(argument: _unreel_v1_DownloadArchiveRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_DownloadArchiveResponse__Output>;
  DownloadArchive(argument: _unreel_v1_DownloadArchiveRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_DownloadArchiveResponse__Output>;
  downloadArchive(argument: _unreel_v1_DownloadArchiveRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_DownloadArchiveResponse__Output>;
  downloadArchive(argument: _unreel_v1_DownloadArchiveRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_DownloadArchiveResponse__Output>;
  
  DownloadFile(argument: _unreel_v1_DownloadFileRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_DownloadFileResponse__Output>;
  DownloadFile(argument: _unreel_v1_DownloadFileRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_DownloadFileResponse__Output>;
  downloadFile(argument: _unreel_v1_DownloadFileRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_DownloadFileResponse__Output>;
  downloadFile(argument: _unreel_v1_DownloadFileRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_DownloadFileResponse__Output>;
  
  DownloadInput(argument: _unreel_v1_DownloadInputRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_DownloadInputResponse__Output>;
  DownloadInput(argument: _unreel_v1_DownloadInputRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_DownloadInputResponse__Output>;
  downloadInput(argument: _unreel_v1_DownloadInputRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_DownloadInputResponse__Output>;
  downloadInput(argument: _unreel_v1_DownloadInputRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_DownloadInputResponse__Output>;
  
  DownloadReport(argument: _unreel_v1_DownloadReportRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_DownloadReportResponse__Output>;
  DownloadReport(argument: _unreel_v1_DownloadReportRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_DownloadReportResponse__Output>;
  downloadReport(argument: _unreel_v1_DownloadReportRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_DownloadReportResponse__Output>;
  downloadReport(argument: _unreel_v1_DownloadReportRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_DownloadReportResponse__Output>;
  
  GetCollection(argument: _unreel_v1_GetCollectionRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_GetCollectionResponse__Output>): grpc.ClientUnaryCall;
  GetCollection(argument: _unreel_v1_GetCollectionRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_GetCollectionResponse__Output>): grpc.ClientUnaryCall;
  GetCollection(argument: _unreel_v1_GetCollectionRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_GetCollectionResponse__Output>): grpc.ClientUnaryCall;
  GetCollection(argument: _unreel_v1_GetCollectionRequest, callback: grpc.requestCallback<_unreel_v1_GetCollectionResponse__Output>): grpc.ClientUnaryCall;
  getCollection(argument: _unreel_v1_GetCollectionRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_GetCollectionResponse__Output>): grpc.ClientUnaryCall;
  getCollection(argument: _unreel_v1_GetCollectionRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_GetCollectionResponse__Output>): grpc.ClientUnaryCall;
  getCollection(argument: _unreel_v1_GetCollectionRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_GetCollectionResponse__Output>): grpc.ClientUnaryCall;
  getCollection(argument: _unreel_v1_GetCollectionRequest, callback: grpc.requestCallback<_unreel_v1_GetCollectionResponse__Output>): grpc.ClientUnaryCall;
  
  GetJob(argument: _unreel_v1_GetJobRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_GetJobResponse__Output>): grpc.ClientUnaryCall;
  GetJob(argument: _unreel_v1_GetJobRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_GetJobResponse__Output>): grpc.ClientUnaryCall;
  GetJob(argument: _unreel_v1_GetJobRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_GetJobResponse__Output>): grpc.ClientUnaryCall;
  GetJob(argument: _unreel_v1_GetJobRequest, callback: grpc.requestCallback<_unreel_v1_GetJobResponse__Output>): grpc.ClientUnaryCall;
  getJob(argument: _unreel_v1_GetJobRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_GetJobResponse__Output>): grpc.ClientUnaryCall;
  getJob(argument: _unreel_v1_GetJobRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_GetJobResponse__Output>): grpc.ClientUnaryCall;
  getJob(argument: _unreel_v1_GetJobRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_GetJobResponse__Output>): grpc.ClientUnaryCall;
  getJob(argument: _unreel_v1_GetJobRequest, callback: grpc.requestCallback<_unreel_v1_GetJobResponse__Output>): grpc.ClientUnaryCall;
  
  GetOcr(argument: _unreel_v1_GetOcrRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_GetOcrResponse__Output>): grpc.ClientUnaryCall;
  GetOcr(argument: _unreel_v1_GetOcrRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_GetOcrResponse__Output>): grpc.ClientUnaryCall;
  GetOcr(argument: _unreel_v1_GetOcrRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_GetOcrResponse__Output>): grpc.ClientUnaryCall;
  GetOcr(argument: _unreel_v1_GetOcrRequest, callback: grpc.requestCallback<_unreel_v1_GetOcrResponse__Output>): grpc.ClientUnaryCall;
  getOcr(argument: _unreel_v1_GetOcrRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_GetOcrResponse__Output>): grpc.ClientUnaryCall;
  getOcr(argument: _unreel_v1_GetOcrRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_GetOcrResponse__Output>): grpc.ClientUnaryCall;
  getOcr(argument: _unreel_v1_GetOcrRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_GetOcrResponse__Output>): grpc.ClientUnaryCall;
  getOcr(argument: _unreel_v1_GetOcrRequest, callback: grpc.requestCallback<_unreel_v1_GetOcrResponse__Output>): grpc.ClientUnaryCall;
  
  ListCollections(argument: _unreel_v1_ListCollectionsRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_ListCollectionsResponse__Output>): grpc.ClientUnaryCall;
  ListCollections(argument: _unreel_v1_ListCollectionsRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_ListCollectionsResponse__Output>): grpc.ClientUnaryCall;
  ListCollections(argument: _unreel_v1_ListCollectionsRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_ListCollectionsResponse__Output>): grpc.ClientUnaryCall;
  ListCollections(argument: _unreel_v1_ListCollectionsRequest, callback: grpc.requestCallback<_unreel_v1_ListCollectionsResponse__Output>): grpc.ClientUnaryCall;
  listCollections(argument: _unreel_v1_ListCollectionsRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_ListCollectionsResponse__Output>): grpc.ClientUnaryCall;
  listCollections(argument: _unreel_v1_ListCollectionsRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_ListCollectionsResponse__Output>): grpc.ClientUnaryCall;
  listCollections(argument: _unreel_v1_ListCollectionsRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_ListCollectionsResponse__Output>): grpc.ClientUnaryCall;
  listCollections(argument: _unreel_v1_ListCollectionsRequest, callback: grpc.requestCallback<_unreel_v1_ListCollectionsResponse__Output>): grpc.ClientUnaryCall;
  
  ListDecisions(argument: _unreel_v1_ListDecisionsRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_ListDecisionsResponse__Output>;
  ListDecisions(argument: _unreel_v1_ListDecisionsRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_ListDecisionsResponse__Output>;
  listDecisions(argument: _unreel_v1_ListDecisionsRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_ListDecisionsResponse__Output>;
  listDecisions(argument: _unreel_v1_ListDecisionsRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_ListDecisionsResponse__Output>;
  
  ListDocuments(argument: _unreel_v1_ListDocumentsRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_ListDocumentsResponse__Output>): grpc.ClientUnaryCall;
  ListDocuments(argument: _unreel_v1_ListDocumentsRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_ListDocumentsResponse__Output>): grpc.ClientUnaryCall;
  ListDocuments(argument: _unreel_v1_ListDocumentsRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_ListDocumentsResponse__Output>): grpc.ClientUnaryCall;
  ListDocuments(argument: _unreel_v1_ListDocumentsRequest, callback: grpc.requestCallback<_unreel_v1_ListDocumentsResponse__Output>): grpc.ClientUnaryCall;
  listDocuments(argument: _unreel_v1_ListDocumentsRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_ListDocumentsResponse__Output>): grpc.ClientUnaryCall;
  listDocuments(argument: _unreel_v1_ListDocumentsRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_ListDocumentsResponse__Output>): grpc.ClientUnaryCall;
  listDocuments(argument: _unreel_v1_ListDocumentsRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_ListDocumentsResponse__Output>): grpc.ClientUnaryCall;
  listDocuments(argument: _unreel_v1_ListDocumentsRequest, callback: grpc.requestCallback<_unreel_v1_ListDocumentsResponse__Output>): grpc.ClientUnaryCall;
  
  ListHistory(argument: _unreel_v1_ListHistoryRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_ListHistoryResponse__Output>;
  ListHistory(argument: _unreel_v1_ListHistoryRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_ListHistoryResponse__Output>;
  listHistory(argument: _unreel_v1_ListHistoryRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_ListHistoryResponse__Output>;
  listHistory(argument: _unreel_v1_ListHistoryRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_ListHistoryResponse__Output>;
  
  ListJobs(argument: _unreel_v1_ListJobsRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_ListJobsResponse__Output>): grpc.ClientUnaryCall;
  ListJobs(argument: _unreel_v1_ListJobsRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_ListJobsResponse__Output>): grpc.ClientUnaryCall;
  ListJobs(argument: _unreel_v1_ListJobsRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_ListJobsResponse__Output>): grpc.ClientUnaryCall;
  ListJobs(argument: _unreel_v1_ListJobsRequest, callback: grpc.requestCallback<_unreel_v1_ListJobsResponse__Output>): grpc.ClientUnaryCall;
  listJobs(argument: _unreel_v1_ListJobsRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_ListJobsResponse__Output>): grpc.ClientUnaryCall;
  listJobs(argument: _unreel_v1_ListJobsRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_ListJobsResponse__Output>): grpc.ClientUnaryCall;
  listJobs(argument: _unreel_v1_ListJobsRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_ListJobsResponse__Output>): grpc.ClientUnaryCall;
  listJobs(argument: _unreel_v1_ListJobsRequest, callback: grpc.requestCallback<_unreel_v1_ListJobsResponse__Output>): grpc.ClientUnaryCall;
  
  RetryJob(argument: _unreel_v1_RetryJobRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_RetryJobResponse__Output>): grpc.ClientUnaryCall;
  RetryJob(argument: _unreel_v1_RetryJobRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_RetryJobResponse__Output>): grpc.ClientUnaryCall;
  RetryJob(argument: _unreel_v1_RetryJobRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_RetryJobResponse__Output>): grpc.ClientUnaryCall;
  RetryJob(argument: _unreel_v1_RetryJobRequest, callback: grpc.requestCallback<_unreel_v1_RetryJobResponse__Output>): grpc.ClientUnaryCall;
  retryJob(argument: _unreel_v1_RetryJobRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_RetryJobResponse__Output>): grpc.ClientUnaryCall;
  retryJob(argument: _unreel_v1_RetryJobRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_RetryJobResponse__Output>): grpc.ClientUnaryCall;
  retryJob(argument: _unreel_v1_RetryJobRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_RetryJobResponse__Output>): grpc.ClientUnaryCall;
  retryJob(argument: _unreel_v1_RetryJobRequest, callback: grpc.requestCallback<_unreel_v1_RetryJobResponse__Output>): grpc.ClientUnaryCall;
  
  StartOcr(argument: _unreel_v1_StartOcrRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_StartOcrResponse__Output>): grpc.ClientUnaryCall;
  StartOcr(argument: _unreel_v1_StartOcrRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_StartOcrResponse__Output>): grpc.ClientUnaryCall;
  StartOcr(argument: _unreel_v1_StartOcrRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_StartOcrResponse__Output>): grpc.ClientUnaryCall;
  StartOcr(argument: _unreel_v1_StartOcrRequest, callback: grpc.requestCallback<_unreel_v1_StartOcrResponse__Output>): grpc.ClientUnaryCall;
  startOcr(argument: _unreel_v1_StartOcrRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_StartOcrResponse__Output>): grpc.ClientUnaryCall;
  startOcr(argument: _unreel_v1_StartOcrRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_StartOcrResponse__Output>): grpc.ClientUnaryCall;
  startOcr(argument: _unreel_v1_StartOcrRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_StartOcrResponse__Output>): grpc.ClientUnaryCall;
  startOcr(argument: _unreel_v1_StartOcrRequest, callback: grpc.requestCallback<_unreel_v1_StartOcrResponse__Output>): grpc.ClientUnaryCall;
  
  StreamPublications(argument: _unreel_v1_StreamPublicationsRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_StreamPublicationsResponse__Output>;
  StreamPublications(argument: _unreel_v1_StreamPublicationsRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_StreamPublicationsResponse__Output>;
  streamPublications(argument: _unreel_v1_StreamPublicationsRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_StreamPublicationsResponse__Output>;
  streamPublications(argument: _unreel_v1_StreamPublicationsRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_StreamPublicationsResponse__Output>;
  
  SubmitJob(metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_SubmitJobResponse__Output>): grpc.ClientWritableStream<_unreel_v1_SubmitJobRequest>;
  SubmitJob(metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_SubmitJobResponse__Output>): grpc.ClientWritableStream<_unreel_v1_SubmitJobRequest>;
  SubmitJob(options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_SubmitJobResponse__Output>): grpc.ClientWritableStream<_unreel_v1_SubmitJobRequest>;
  SubmitJob(callback: grpc.requestCallback<_unreel_v1_SubmitJobResponse__Output>): grpc.ClientWritableStream<_unreel_v1_SubmitJobRequest>;
  submitJob(metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_SubmitJobResponse__Output>): grpc.ClientWritableStream<_unreel_v1_SubmitJobRequest>;
  submitJob(metadata: grpc.Metadata, callback: grpc.requestCallback<_unreel_v1_SubmitJobResponse__Output>): grpc.ClientWritableStream<_unreel_v1_SubmitJobRequest>;
  submitJob(options: grpc.CallOptions, callback: grpc.requestCallback<_unreel_v1_SubmitJobResponse__Output>): grpc.ClientWritableStream<_unreel_v1_SubmitJobRequest>;
  submitJob(callback: grpc.requestCallback<_unreel_v1_SubmitJobResponse__Output>): grpc.ClientWritableStream<_unreel_v1_SubmitJobRequest>;
  
  WatchJob(argument: _unreel_v1_WatchJobRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_WatchJobResponse__Output>;
  WatchJob(argument: _unreel_v1_WatchJobRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_WatchJobResponse__Output>;
  watchJob(argument: _unreel_v1_WatchJobRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_WatchJobResponse__Output>;
  watchJob(argument: _unreel_v1_WatchJobRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_unreel_v1_WatchJobResponse__Output>;
  
}

export interface JobServiceHandlers extends grpc.UntypedServiceImplementation {
  AddJobToCollection: grpc.handleUnaryCall<_unreel_v1_AddJobToCollectionRequest__Output, _unreel_v1_AddJobToCollectionResponse>;
  
  CancelJob: grpc.handleUnaryCall<_unreel_v1_CancelJobRequest__Output, _unreel_v1_CancelJobResponse>;
  
  CancelOcr: grpc.handleUnaryCall<_unreel_v1_CancelOcrRequest__Output, _unreel_v1_CancelOcrResponse>;
  
  CheckAuthorityFile: grpc.handleBidiStreamingCall<_unreel_v1_CheckAuthorityFileRequest__Output, _unreel_v1_CheckAuthorityFileResponse>;
  
  Decide: grpc.handleUnaryCall<_unreel_v1_DecideRequest__Output, _unreel_v1_DecideResponse>;
  
  DeleteCollection: grpc.handleUnaryCall<_unreel_v1_DeleteCollectionRequest__Output, _unreel_v1_DeleteCollectionResponse>;
  
  DeleteJob: grpc.handleUnaryCall<_unreel_v1_DeleteJobRequest__Output, _unreel_v1_DeleteJobResponse>;
  
  DownloadArchive: grpc.handleServerStreamingCall<_unreel_v1_DownloadArchiveRequest__Output, _unreel_v1_DownloadArchiveResponse>;
  
  DownloadFile: grpc.handleServerStreamingCall<_unreel_v1_DownloadFileRequest__Output, _unreel_v1_DownloadFileResponse>;
  
  DownloadInput: grpc.handleServerStreamingCall<_unreel_v1_DownloadInputRequest__Output, _unreel_v1_DownloadInputResponse>;
  
  DownloadReport: grpc.handleServerStreamingCall<_unreel_v1_DownloadReportRequest__Output, _unreel_v1_DownloadReportResponse>;
  
  GetCollection: grpc.handleUnaryCall<_unreel_v1_GetCollectionRequest__Output, _unreel_v1_GetCollectionResponse>;
  
  GetJob: grpc.handleUnaryCall<_unreel_v1_GetJobRequest__Output, _unreel_v1_GetJobResponse>;
  
  GetOcr: grpc.handleUnaryCall<_unreel_v1_GetOcrRequest__Output, _unreel_v1_GetOcrResponse>;
  
  ListCollections: grpc.handleUnaryCall<_unreel_v1_ListCollectionsRequest__Output, _unreel_v1_ListCollectionsResponse>;
  
  ListDecisions: grpc.handleServerStreamingCall<_unreel_v1_ListDecisionsRequest__Output, _unreel_v1_ListDecisionsResponse>;
  
  ListDocuments: grpc.handleUnaryCall<_unreel_v1_ListDocumentsRequest__Output, _unreel_v1_ListDocumentsResponse>;
  
  ListHistory: grpc.handleServerStreamingCall<_unreel_v1_ListHistoryRequest__Output, _unreel_v1_ListHistoryResponse>;
  
  ListJobs: grpc.handleUnaryCall<_unreel_v1_ListJobsRequest__Output, _unreel_v1_ListJobsResponse>;
  
  RetryJob: grpc.handleUnaryCall<_unreel_v1_RetryJobRequest__Output, _unreel_v1_RetryJobResponse>;
  
  StartOcr: grpc.handleUnaryCall<_unreel_v1_StartOcrRequest__Output, _unreel_v1_StartOcrResponse>;
  
  StreamPublications: grpc.handleServerStreamingCall<_unreel_v1_StreamPublicationsRequest__Output, _unreel_v1_StreamPublicationsResponse>;
  
  SubmitJob: grpc.handleClientStreamingCall<_unreel_v1_SubmitJobRequest__Output, _unreel_v1_SubmitJobResponse>;
  
  WatchJob: grpc.handleServerStreamingCall<_unreel_v1_WatchJobRequest__Output, _unreel_v1_WatchJobResponse>;
  
}

export interface JobServiceDefinition extends grpc.ServiceDefinition {
  AddJobToCollection: MethodDefinition<_unreel_v1_AddJobToCollectionRequest, _unreel_v1_AddJobToCollectionResponse, _unreel_v1_AddJobToCollectionRequest__Output, _unreel_v1_AddJobToCollectionResponse__Output>
  CancelJob: MethodDefinition<_unreel_v1_CancelJobRequest, _unreel_v1_CancelJobResponse, _unreel_v1_CancelJobRequest__Output, _unreel_v1_CancelJobResponse__Output>
  CancelOcr: MethodDefinition<_unreel_v1_CancelOcrRequest, _unreel_v1_CancelOcrResponse, _unreel_v1_CancelOcrRequest__Output, _unreel_v1_CancelOcrResponse__Output>
  CheckAuthorityFile: MethodDefinition<_unreel_v1_CheckAuthorityFileRequest, _unreel_v1_CheckAuthorityFileResponse, _unreel_v1_CheckAuthorityFileRequest__Output, _unreel_v1_CheckAuthorityFileResponse__Output>
  Decide: MethodDefinition<_unreel_v1_DecideRequest, _unreel_v1_DecideResponse, _unreel_v1_DecideRequest__Output, _unreel_v1_DecideResponse__Output>
  DeleteCollection: MethodDefinition<_unreel_v1_DeleteCollectionRequest, _unreel_v1_DeleteCollectionResponse, _unreel_v1_DeleteCollectionRequest__Output, _unreel_v1_DeleteCollectionResponse__Output>
  DeleteJob: MethodDefinition<_unreel_v1_DeleteJobRequest, _unreel_v1_DeleteJobResponse, _unreel_v1_DeleteJobRequest__Output, _unreel_v1_DeleteJobResponse__Output>
  DownloadArchive: MethodDefinition<_unreel_v1_DownloadArchiveRequest, _unreel_v1_DownloadArchiveResponse, _unreel_v1_DownloadArchiveRequest__Output, _unreel_v1_DownloadArchiveResponse__Output>
  DownloadFile: MethodDefinition<_unreel_v1_DownloadFileRequest, _unreel_v1_DownloadFileResponse, _unreel_v1_DownloadFileRequest__Output, _unreel_v1_DownloadFileResponse__Output>
  DownloadInput: MethodDefinition<_unreel_v1_DownloadInputRequest, _unreel_v1_DownloadInputResponse, _unreel_v1_DownloadInputRequest__Output, _unreel_v1_DownloadInputResponse__Output>
  DownloadReport: MethodDefinition<_unreel_v1_DownloadReportRequest, _unreel_v1_DownloadReportResponse, _unreel_v1_DownloadReportRequest__Output, _unreel_v1_DownloadReportResponse__Output>
  GetCollection: MethodDefinition<_unreel_v1_GetCollectionRequest, _unreel_v1_GetCollectionResponse, _unreel_v1_GetCollectionRequest__Output, _unreel_v1_GetCollectionResponse__Output>
  GetJob: MethodDefinition<_unreel_v1_GetJobRequest, _unreel_v1_GetJobResponse, _unreel_v1_GetJobRequest__Output, _unreel_v1_GetJobResponse__Output>
  GetOcr: MethodDefinition<_unreel_v1_GetOcrRequest, _unreel_v1_GetOcrResponse, _unreel_v1_GetOcrRequest__Output, _unreel_v1_GetOcrResponse__Output>
  ListCollections: MethodDefinition<_unreel_v1_ListCollectionsRequest, _unreel_v1_ListCollectionsResponse, _unreel_v1_ListCollectionsRequest__Output, _unreel_v1_ListCollectionsResponse__Output>
  ListDecisions: MethodDefinition<_unreel_v1_ListDecisionsRequest, _unreel_v1_ListDecisionsResponse, _unreel_v1_ListDecisionsRequest__Output, _unreel_v1_ListDecisionsResponse__Output>
  ListDocuments: MethodDefinition<_unreel_v1_ListDocumentsRequest, _unreel_v1_ListDocumentsResponse, _unreel_v1_ListDocumentsRequest__Output, _unreel_v1_ListDocumentsResponse__Output>
  ListHistory: MethodDefinition<_unreel_v1_ListHistoryRequest, _unreel_v1_ListHistoryResponse, _unreel_v1_ListHistoryRequest__Output, _unreel_v1_ListHistoryResponse__Output>
  ListJobs: MethodDefinition<_unreel_v1_ListJobsRequest, _unreel_v1_ListJobsResponse, _unreel_v1_ListJobsRequest__Output, _unreel_v1_ListJobsResponse__Output>
  RetryJob: MethodDefinition<_unreel_v1_RetryJobRequest, _unreel_v1_RetryJobResponse, _unreel_v1_RetryJobRequest__Output, _unreel_v1_RetryJobResponse__Output>
  StartOcr: MethodDefinition<_unreel_v1_StartOcrRequest, _unreel_v1_StartOcrResponse, _unreel_v1_StartOcrRequest__Output, _unreel_v1_StartOcrResponse__Output>
  StreamPublications: MethodDefinition<_unreel_v1_StreamPublicationsRequest, _unreel_v1_StreamPublicationsResponse, _unreel_v1_StreamPublicationsRequest__Output, _unreel_v1_StreamPublicationsResponse__Output>
  SubmitJob: MethodDefinition<_unreel_v1_SubmitJobRequest, _unreel_v1_SubmitJobResponse, _unreel_v1_SubmitJobRequest__Output, _unreel_v1_SubmitJobResponse__Output>
  WatchJob: MethodDefinition<_unreel_v1_WatchJobRequest, _unreel_v1_WatchJobResponse, _unreel_v1_WatchJobRequest__Output, _unreel_v1_WatchJobResponse__Output>
}
