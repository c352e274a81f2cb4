import type * as grpc from '@grpc/grpc-js';
import type { EnumTypeDefinition, MessageTypeDefinition } from '@grpc/proto-loader';

import type { AddJobToCollectionRequest as _unreel_v1_AddJobToCollectionRequest, AddJobToCollectionRequest__Output as _unreel_v1_AddJobToCollectionRequest__Output } from './unreel/v1/AddJobToCollectionRequest.ts';
import type { AddJobToCollectionResponse as _unreel_v1_AddJobToCollectionResponse, AddJobToCollectionResponse__Output as _unreel_v1_AddJobToCollectionResponse__Output } from './unreel/v1/AddJobToCollectionResponse.ts';
import type { CancelJobRequest as _unreel_v1_CancelJobRequest, CancelJobRequest__Output as _unreel_v1_CancelJobRequest__Output } from './unreel/v1/CancelJobRequest.ts';
import type { CancelJobResponse as _unreel_v1_CancelJobResponse, CancelJobResponse__Output as _unreel_v1_CancelJobResponse__Output } from './unreel/v1/CancelJobResponse.ts';
import type { CancelOcrRequest as _unreel_v1_CancelOcrRequest, CancelOcrRequest__Output as _unreel_v1_CancelOcrRequest__Output } from './unreel/v1/CancelOcrRequest.ts';
import type { CancelOcrResponse as _unreel_v1_CancelOcrResponse, CancelOcrResponse__Output as _unreel_v1_CancelOcrResponse__Output } from './unreel/v1/CancelOcrResponse.ts';
import type { CheckAuthorityFileHeader as _unreel_v1_CheckAuthorityFileHeader, CheckAuthorityFileHeader__Output as _unreel_v1_CheckAuthorityFileHeader__Output } from './unreel/v1/CheckAuthorityFileHeader.ts';
import type { CheckAuthorityFileRequest as _unreel_v1_CheckAuthorityFileRequest, CheckAuthorityFileRequest__Output as _unreel_v1_CheckAuthorityFileRequest__Output } from './unreel/v1/CheckAuthorityFileRequest.ts';
import type { CheckAuthorityFileResponse as _unreel_v1_CheckAuthorityFileResponse, CheckAuthorityFileResponse__Output as _unreel_v1_CheckAuthorityFileResponse__Output } from './unreel/v1/CheckAuthorityFileResponse.ts';
import type { CheckOutcome as _unreel_v1_CheckOutcome, CheckOutcome__Output as _unreel_v1_CheckOutcome__Output } from './unreel/v1/CheckOutcome.ts';
import type { Collection as _unreel_v1_Collection, Collection__Output as _unreel_v1_Collection__Output } from './unreel/v1/Collection.ts';
import type { ConversionServiceClient as _unreel_v1_ConversionServiceClient, ConversionServiceDefinition as _unreel_v1_ConversionServiceDefinition } from './unreel/v1/ConversionService.ts';
import type { ConvertHeader as _unreel_v1_ConvertHeader, ConvertHeader__Output as _unreel_v1_ConvertHeader__Output } from './unreel/v1/ConvertHeader.ts';
import type { ConvertRequest as _unreel_v1_ConvertRequest, ConvertRequest__Output as _unreel_v1_ConvertRequest__Output } from './unreel/v1/ConvertRequest.ts';
import type { ConvertResponse as _unreel_v1_ConvertResponse, ConvertResponse__Output as _unreel_v1_ConvertResponse__Output } from './unreel/v1/ConvertResponse.ts';
import type { Counts as _unreel_v1_Counts, Counts__Output as _unreel_v1_Counts__Output } from './unreel/v1/Counts.ts';
import type { DecideRequest as _unreel_v1_DecideRequest, DecideRequest__Output as _unreel_v1_DecideRequest__Output } from './unreel/v1/DecideRequest.ts';
import type { DecideResponse as _unreel_v1_DecideResponse, DecideResponse__Output as _unreel_v1_DecideResponse__Output } from './unreel/v1/DecideResponse.ts';
import type { Decision as _unreel_v1_Decision, Decision__Output as _unreel_v1_Decision__Output } from './unreel/v1/Decision.ts';
import type { DeleteCollectionRequest as _unreel_v1_DeleteCollectionRequest, DeleteCollectionRequest__Output as _unreel_v1_DeleteCollectionRequest__Output } from './unreel/v1/DeleteCollectionRequest.ts';
import type { DeleteCollectionResponse as _unreel_v1_DeleteCollectionResponse, DeleteCollectionResponse__Output as _unreel_v1_DeleteCollectionResponse__Output } from './unreel/v1/DeleteCollectionResponse.ts';
import type { DeleteJobRequest as _unreel_v1_DeleteJobRequest, DeleteJobRequest__Output as _unreel_v1_DeleteJobRequest__Output } from './unreel/v1/DeleteJobRequest.ts';
import type { DeleteJobResponse as _unreel_v1_DeleteJobResponse, DeleteJobResponse__Output as _unreel_v1_DeleteJobResponse__Output } from './unreel/v1/DeleteJobResponse.ts';
import type { Diagnostic as _unreel_v1_Diagnostic, Diagnostic__Output as _unreel_v1_Diagnostic__Output } from './unreel/v1/Diagnostic.ts';
import type { Document as _unreel_v1_Document, Document__Output as _unreel_v1_Document__Output } from './unreel/v1/Document.ts';
import type { DownloadArchiveRequest as _unreel_v1_DownloadArchiveRequest, DownloadArchiveRequest__Output as _unreel_v1_DownloadArchiveRequest__Output } from './unreel/v1/DownloadArchiveRequest.ts';
import type { DownloadArchiveResponse as _unreel_v1_DownloadArchiveResponse, DownloadArchiveResponse__Output as _unreel_v1_DownloadArchiveResponse__Output } from './unreel/v1/DownloadArchiveResponse.ts';
import type { DownloadFileRequest as _unreel_v1_DownloadFileRequest, DownloadFileRequest__Output as _unreel_v1_DownloadFileRequest__Output } from './unreel/v1/DownloadFileRequest.ts';
import type { DownloadFileResponse as _unreel_v1_DownloadFileResponse, DownloadFileResponse__Output as _unreel_v1_DownloadFileResponse__Output } from './unreel/v1/DownloadFileResponse.ts';
import type { DownloadInputRequest as _unreel_v1_DownloadInputRequest, DownloadInputRequest__Output as _unreel_v1_DownloadInputRequest__Output } from './unreel/v1/DownloadInputRequest.ts';
import type { DownloadInputResponse as _unreel_v1_DownloadInputResponse, DownloadInputResponse__Output as _unreel_v1_DownloadInputResponse__Output } from './unreel/v1/DownloadInputResponse.ts';
import type { DownloadReportRequest as _unreel_v1_DownloadReportRequest, DownloadReportRequest__Output as _unreel_v1_DownloadReportRequest__Output } from './unreel/v1/DownloadReportRequest.ts';
import type { DownloadReportResponse as _unreel_v1_DownloadReportResponse, DownloadReportResponse__Output as _unreel_v1_DownloadReportResponse__Output } from './unreel/v1/DownloadReportResponse.ts';
import type { FileChunk as _unreel_v1_FileChunk, FileChunk__Output as _unreel_v1_FileChunk__Output } from './unreel/v1/FileChunk.ts';
import type { Finding as _unreel_v1_Finding, Finding__Output as _unreel_v1_Finding__Output } from './unreel/v1/Finding.ts';
import type { GetCollectionRequest as _unreel_v1_GetCollectionRequest, GetCollectionRequest__Output as _unreel_v1_GetCollectionRequest__Output } from './unreel/v1/GetCollectionRequest.ts';
import type { GetCollectionResponse as _unreel_v1_GetCollectionResponse, GetCollectionResponse__Output as _unreel_v1_GetCollectionResponse__Output } from './unreel/v1/GetCollectionResponse.ts';
import type { GetJobRequest as _unreel_v1_GetJobRequest, GetJobRequest__Output as _unreel_v1_GetJobRequest__Output } from './unreel/v1/GetJobRequest.ts';
import type { GetJobResponse as _unreel_v1_GetJobResponse, GetJobResponse__Output as _unreel_v1_GetJobResponse__Output } from './unreel/v1/GetJobResponse.ts';
import type { GetOcrRequest as _unreel_v1_GetOcrRequest, GetOcrRequest__Output as _unreel_v1_GetOcrRequest__Output } from './unreel/v1/GetOcrRequest.ts';
import type { GetOcrResponse as _unreel_v1_GetOcrResponse, GetOcrResponse__Output as _unreel_v1_GetOcrResponse__Output } from './unreel/v1/GetOcrResponse.ts';
import type { Input as _unreel_v1_Input, Input__Output as _unreel_v1_Input__Output } from './unreel/v1/Input.ts';
import type { Job as _unreel_v1_Job, Job__Output as _unreel_v1_Job__Output } from './unreel/v1/Job.ts';
import type { JobError as _unreel_v1_JobError, JobError__Output as _unreel_v1_JobError__Output } from './unreel/v1/JobError.ts';
import type { JobServiceClient as _unreel_v1_JobServiceClient, JobServiceDefinition as _unreel_v1_JobServiceDefinition } from './unreel/v1/JobService.ts';
import type { LeftOut as _unreel_v1_LeftOut, LeftOut__Output as _unreel_v1_LeftOut__Output } from './unreel/v1/LeftOut.ts';
import type { ListCollectionsRequest as _unreel_v1_ListCollectionsRequest, ListCollectionsRequest__Output as _unreel_v1_ListCollectionsRequest__Output } from './unreel/v1/ListCollectionsRequest.ts';
import type { ListCollectionsResponse as _unreel_v1_ListCollectionsResponse, ListCollectionsResponse__Output as _unreel_v1_ListCollectionsResponse__Output } from './unreel/v1/ListCollectionsResponse.ts';
import type { ListDecisionsRequest as _unreel_v1_ListDecisionsRequest, ListDecisionsRequest__Output as _unreel_v1_ListDecisionsRequest__Output } from './unreel/v1/ListDecisionsRequest.ts';
import type { ListDecisionsResponse as _unreel_v1_ListDecisionsResponse, ListDecisionsResponse__Output as _unreel_v1_ListDecisionsResponse__Output } from './unreel/v1/ListDecisionsResponse.ts';
import type { ListDocumentsRequest as _unreel_v1_ListDocumentsRequest, ListDocumentsRequest__Output as _unreel_v1_ListDocumentsRequest__Output } from './unreel/v1/ListDocumentsRequest.ts';
import type { ListDocumentsResponse as _unreel_v1_ListDocumentsResponse, ListDocumentsResponse__Output as _unreel_v1_ListDocumentsResponse__Output } from './unreel/v1/ListDocumentsResponse.ts';
import type { ListHistoryRequest as _unreel_v1_ListHistoryRequest, ListHistoryRequest__Output as _unreel_v1_ListHistoryRequest__Output } from './unreel/v1/ListHistoryRequest.ts';
import type { ListHistoryResponse as _unreel_v1_ListHistoryResponse, ListHistoryResponse__Output as _unreel_v1_ListHistoryResponse__Output } from './unreel/v1/ListHistoryResponse.ts';
import type { ListJobsRequest as _unreel_v1_ListJobsRequest, ListJobsRequest__Output as _unreel_v1_ListJobsRequest__Output } from './unreel/v1/ListJobsRequest.ts';
import type { ListJobsResponse as _unreel_v1_ListJobsResponse, ListJobsResponse__Output as _unreel_v1_ListJobsResponse__Output } from './unreel/v1/ListJobsResponse.ts';
import type { Medium as _unreel_v1_Medium, Medium__Output as _unreel_v1_Medium__Output } from './unreel/v1/Medium.ts';
import type { Mention as _unreel_v1_Mention, Mention__Output as _unreel_v1_Mention__Output } from './unreel/v1/Mention.ts';
import type { MissingWeeks as _unreel_v1_MissingWeeks, MissingWeeks__Output as _unreel_v1_MissingWeeks__Output } from './unreel/v1/MissingWeeks.ts';
import type { NamedCount as _unreel_v1_NamedCount, NamedCount__Output as _unreel_v1_NamedCount__Output } from './unreel/v1/NamedCount.ts';
import type { OcrRun as _unreel_v1_OcrRun, OcrRun__Output as _unreel_v1_OcrRun__Output } from './unreel/v1/OcrRun.ts';
import type { Options as _unreel_v1_Options, Options__Output as _unreel_v1_Options__Output } from './unreel/v1/Options.ts';
import type { OtherFile as _unreel_v1_OtherFile, OtherFile__Output as _unreel_v1_OtherFile__Output } from './unreel/v1/OtherFile.ts';
import type { Passage as _unreel_v1_Passage, Passage__Output as _unreel_v1_Passage__Output } from './unreel/v1/Passage.ts';
import type { Place as _unreel_v1_Place, Place__Output as _unreel_v1_Place__Output } from './unreel/v1/Place.ts';
import type { Progress as _unreel_v1_Progress, Progress__Output as _unreel_v1_Progress__Output } from './unreel/v1/Progress.ts';
import type { Publication as _unreel_v1_Publication, Publication__Output as _unreel_v1_Publication__Output } from './unreel/v1/Publication.ts';
import type { ResultFile as _unreel_v1_ResultFile, ResultFile__Output as _unreel_v1_ResultFile__Output } from './unreel/v1/ResultFile.ts';
import type { RetryJobRequest as _unreel_v1_RetryJobRequest, RetryJobRequest__Output as _unreel_v1_RetryJobRequest__Output } from './unreel/v1/RetryJobRequest.ts';
import type { RetryJobResponse as _unreel_v1_RetryJobResponse, RetryJobResponse__Output as _unreel_v1_RetryJobResponse__Output } from './unreel/v1/RetryJobResponse.ts';
import type { StartOcrRequest as _unreel_v1_StartOcrRequest, StartOcrRequest__Output as _unreel_v1_StartOcrRequest__Output } from './unreel/v1/StartOcrRequest.ts';
import type { StartOcrResponse as _unreel_v1_StartOcrResponse, StartOcrResponse__Output as _unreel_v1_StartOcrResponse__Output } from './unreel/v1/StartOcrResponse.ts';
import type { StreamPublicationsRequest as _unreel_v1_StreamPublicationsRequest, StreamPublicationsRequest__Output as _unreel_v1_StreamPublicationsRequest__Output } from './unreel/v1/StreamPublicationsRequest.ts';
import type { StreamPublicationsResponse as _unreel_v1_StreamPublicationsResponse, StreamPublicationsResponse__Output as _unreel_v1_StreamPublicationsResponse__Output } from './unreel/v1/StreamPublicationsResponse.ts';
import type { SubmitJobHeader as _unreel_v1_SubmitJobHeader, SubmitJobHeader__Output as _unreel_v1_SubmitJobHeader__Output } from './unreel/v1/SubmitJobHeader.ts';
import type { SubmitJobRequest as _unreel_v1_SubmitJobRequest, SubmitJobRequest__Output as _unreel_v1_SubmitJobRequest__Output } from './unreel/v1/SubmitJobRequest.ts';
import type { SubmitJobResponse as _unreel_v1_SubmitJobResponse, SubmitJobResponse__Output as _unreel_v1_SubmitJobResponse__Output } from './unreel/v1/SubmitJobResponse.ts';
import type { Summary as _unreel_v1_Summary, Summary__Output as _unreel_v1_Summary__Output } from './unreel/v1/Summary.ts';
import type { Verdict as _unreel_v1_Verdict, Verdict__Output as _unreel_v1_Verdict__Output } from './unreel/v1/Verdict.ts';
import type { WatchJobRequest as _unreel_v1_WatchJobRequest, WatchJobRequest__Output as _unreel_v1_WatchJobRequest__Output } from './unreel/v1/WatchJobRequest.ts';
import type { WatchJobResponse as _unreel_v1_WatchJobResponse, WatchJobResponse__Output as _unreel_v1_WatchJobResponse__Output } from './unreel/v1/WatchJobResponse.ts';

type SubtypeConstructor<Constructor extends new (...args: any) => any, Subtype> = {
  new(...args: ConstructorParameters<Constructor>): Subtype;
};

export interface ProtoGrpcType {
  unreel: {
    v1: {
      AddJobToCollectionRequest: MessageTypeDefinition<_unreel_v1_AddJobToCollectionRequest, _unreel_v1_AddJobToCollectionRequest__Output>
      AddJobToCollectionResponse: MessageTypeDefinition<_unreel_v1_AddJobToCollectionResponse, _unreel_v1_AddJobToCollectionResponse__Output>
      Biblio: EnumTypeDefinition
      CancelJobRequest: MessageTypeDefinition<_unreel_v1_CancelJobRequest, _unreel_v1_CancelJobRequest__Output>
      CancelJobResponse: MessageTypeDefinition<_unreel_v1_CancelJobResponse, _unreel_v1_CancelJobResponse__Output>
      CancelOcrRequest: MessageTypeDefinition<_unreel_v1_CancelOcrRequest, _unreel_v1_CancelOcrRequest__Output>
      CancelOcrResponse: MessageTypeDefinition<_unreel_v1_CancelOcrResponse, _unreel_v1_CancelOcrResponse__Output>
      CheckAuthorityFileHeader: MessageTypeDefinition<_unreel_v1_CheckAuthorityFileHeader, _unreel_v1_CheckAuthorityFileHeader__Output>
      CheckAuthorityFileRequest: MessageTypeDefinition<_unreel_v1_CheckAuthorityFileRequest, _unreel_v1_CheckAuthorityFileRequest__Output>
      CheckAuthorityFileResponse: MessageTypeDefinition<_unreel_v1_CheckAuthorityFileResponse, _unreel_v1_CheckAuthorityFileResponse__Output>
      CheckOutcome: MessageTypeDefinition<_unreel_v1_CheckOutcome, _unreel_v1_CheckOutcome__Output>
      Collection: MessageTypeDefinition<_unreel_v1_Collection, _unreel_v1_Collection__Output>
      ConversionService: SubtypeConstructor<typeof grpc.Client, _unreel_v1_ConversionServiceClient> & { service: _unreel_v1_ConversionServiceDefinition }
      ConvertHeader: MessageTypeDefinition<_unreel_v1_ConvertHeader, _unreel_v1_ConvertHeader__Output>
      ConvertRequest: MessageTypeDefinition<_unreel_v1_ConvertRequest, _unreel_v1_ConvertRequest__Output>
      ConvertResponse: MessageTypeDefinition<_unreel_v1_ConvertResponse, _unreel_v1_ConvertResponse__Output>
      Counts: MessageTypeDefinition<_unreel_v1_Counts, _unreel_v1_Counts__Output>
      DecideRequest: MessageTypeDefinition<_unreel_v1_DecideRequest, _unreel_v1_DecideRequest__Output>
      DecideResponse: MessageTypeDefinition<_unreel_v1_DecideResponse, _unreel_v1_DecideResponse__Output>
      Decision: MessageTypeDefinition<_unreel_v1_Decision, _unreel_v1_Decision__Output>
      DecisionAction: EnumTypeDefinition
      DeleteCollectionRequest: MessageTypeDefinition<_unreel_v1_DeleteCollectionRequest, _unreel_v1_DeleteCollectionRequest__Output>
      DeleteCollectionResponse: MessageTypeDefinition<_unreel_v1_DeleteCollectionResponse, _unreel_v1_DeleteCollectionResponse__Output>
      DeleteJobRequest: MessageTypeDefinition<_unreel_v1_DeleteJobRequest, _unreel_v1_DeleteJobRequest__Output>
      DeleteJobResponse: MessageTypeDefinition<_unreel_v1_DeleteJobResponse, _unreel_v1_DeleteJobResponse__Output>
      Diagnostic: MessageTypeDefinition<_unreel_v1_Diagnostic, _unreel_v1_Diagnostic__Output>
      Document: MessageTypeDefinition<_unreel_v1_Document, _unreel_v1_Document__Output>
      DocumentStatus: EnumTypeDefinition
      DownloadArchiveRequest: MessageTypeDefinition<_unreel_v1_DownloadArchiveRequest, _unreel_v1_DownloadArchiveRequest__Output>
      DownloadArchiveResponse: MessageTypeDefinition<_unreel_v1_DownloadArchiveResponse, _unreel_v1_DownloadArchiveResponse__Output>
      DownloadFileRequest: MessageTypeDefinition<_unreel_v1_DownloadFileRequest, _unreel_v1_DownloadFileRequest__Output>
      DownloadFileResponse: MessageTypeDefinition<_unreel_v1_DownloadFileResponse, _unreel_v1_DownloadFileResponse__Output>
      DownloadInputRequest: MessageTypeDefinition<_unreel_v1_DownloadInputRequest, _unreel_v1_DownloadInputRequest__Output>
      DownloadInputResponse: MessageTypeDefinition<_unreel_v1_DownloadInputResponse, _unreel_v1_DownloadInputResponse__Output>
      DownloadReportRequest: MessageTypeDefinition<_unreel_v1_DownloadReportRequest, _unreel_v1_DownloadReportRequest__Output>
      DownloadReportResponse: MessageTypeDefinition<_unreel_v1_DownloadReportResponse, _unreel_v1_DownloadReportResponse__Output>
      FileChunk: MessageTypeDefinition<_unreel_v1_FileChunk, _unreel_v1_FileChunk__Output>
      Finding: MessageTypeDefinition<_unreel_v1_Finding, _unreel_v1_Finding__Output>
      GetCollectionRequest: MessageTypeDefinition<_unreel_v1_GetCollectionRequest, _unreel_v1_GetCollectionRequest__Output>
      GetCollectionResponse: MessageTypeDefinition<_unreel_v1_GetCollectionResponse, _unreel_v1_GetCollectionResponse__Output>
      GetJobRequest: MessageTypeDefinition<_unreel_v1_GetJobRequest, _unreel_v1_GetJobRequest__Output>
      GetJobResponse: MessageTypeDefinition<_unreel_v1_GetJobResponse, _unreel_v1_GetJobResponse__Output>
      GetOcrRequest: MessageTypeDefinition<_unreel_v1_GetOcrRequest, _unreel_v1_GetOcrRequest__Output>
      GetOcrResponse: MessageTypeDefinition<_unreel_v1_GetOcrResponse, _unreel_v1_GetOcrResponse__Output>
      Input: MessageTypeDefinition<_unreel_v1_Input, _unreel_v1_Input__Output>
      Job: MessageTypeDefinition<_unreel_v1_Job, _unreel_v1_Job__Output>
      JobError: MessageTypeDefinition<_unreel_v1_JobError, _unreel_v1_JobError__Output>
      JobService: SubtypeConstructor<typeof grpc.Client, _unreel_v1_JobServiceClient> & { service: _unreel_v1_JobServiceDefinition }
      JobState: EnumTypeDefinition
      LeftOut: MessageTypeDefinition<_unreel_v1_LeftOut, _unreel_v1_LeftOut__Output>
      ListCollectionsRequest: MessageTypeDefinition<_unreel_v1_ListCollectionsRequest, _unreel_v1_ListCollectionsRequest__Output>
      ListCollectionsResponse: MessageTypeDefinition<_unreel_v1_ListCollectionsResponse, _unreel_v1_ListCollectionsResponse__Output>
      ListDecisionsRequest: MessageTypeDefinition<_unreel_v1_ListDecisionsRequest, _unreel_v1_ListDecisionsRequest__Output>
      ListDecisionsResponse: MessageTypeDefinition<_unreel_v1_ListDecisionsResponse, _unreel_v1_ListDecisionsResponse__Output>
      ListDocumentsRequest: MessageTypeDefinition<_unreel_v1_ListDocumentsRequest, _unreel_v1_ListDocumentsRequest__Output>
      ListDocumentsResponse: MessageTypeDefinition<_unreel_v1_ListDocumentsResponse, _unreel_v1_ListDocumentsResponse__Output>
      ListHistoryRequest: MessageTypeDefinition<_unreel_v1_ListHistoryRequest, _unreel_v1_ListHistoryRequest__Output>
      ListHistoryResponse: MessageTypeDefinition<_unreel_v1_ListHistoryResponse, _unreel_v1_ListHistoryResponse__Output>
      ListJobsRequest: MessageTypeDefinition<_unreel_v1_ListJobsRequest, _unreel_v1_ListJobsRequest__Output>
      ListJobsResponse: MessageTypeDefinition<_unreel_v1_ListJobsResponse, _unreel_v1_ListJobsResponse__Output>
      Medium: MessageTypeDefinition<_unreel_v1_Medium, _unreel_v1_Medium__Output>
      Mention: MessageTypeDefinition<_unreel_v1_Mention, _unreel_v1_Mention__Output>
      MissingWeeks: MessageTypeDefinition<_unreel_v1_MissingWeeks, _unreel_v1_MissingWeeks__Output>
      NamedCount: MessageTypeDefinition<_unreel_v1_NamedCount, _unreel_v1_NamedCount__Output>
      OcrRun: MessageTypeDefinition<_unreel_v1_OcrRun, _unreel_v1_OcrRun__Output>
      Options: MessageTypeDefinition<_unreel_v1_Options, _unreel_v1_Options__Output>
      OtherFile: MessageTypeDefinition<_unreel_v1_OtherFile, _unreel_v1_OtherFile__Output>
      Passage: MessageTypeDefinition<_unreel_v1_Passage, _unreel_v1_Passage__Output>
      Place: MessageTypeDefinition<_unreel_v1_Place, _unreel_v1_Place__Output>
      Progress: MessageTypeDefinition<_unreel_v1_Progress, _unreel_v1_Progress__Output>
      Publication: MessageTypeDefinition<_unreel_v1_Publication, _unreel_v1_Publication__Output>
      ReportFormat: EnumTypeDefinition
      ResultFile: MessageTypeDefinition<_unreel_v1_ResultFile, _unreel_v1_ResultFile__Output>
      RetryJobRequest: MessageTypeDefinition<_unreel_v1_RetryJobRequest, _unreel_v1_RetryJobRequest__Output>
      RetryJobResponse: MessageTypeDefinition<_unreel_v1_RetryJobResponse, _unreel_v1_RetryJobResponse__Output>
      Severity: EnumTypeDefinition
      StartOcrRequest: MessageTypeDefinition<_unreel_v1_StartOcrRequest, _unreel_v1_StartOcrRequest__Output>
      StartOcrResponse: MessageTypeDefinition<_unreel_v1_StartOcrResponse, _unreel_v1_StartOcrResponse__Output>
      StreamPublicationsRequest: MessageTypeDefinition<_unreel_v1_StreamPublicationsRequest, _unreel_v1_StreamPublicationsRequest__Output>
      StreamPublicationsResponse: MessageTypeDefinition<_unreel_v1_StreamPublicationsResponse, _unreel_v1_StreamPublicationsResponse__Output>
      SubmitJobHeader: MessageTypeDefinition<_unreel_v1_SubmitJobHeader, _unreel_v1_SubmitJobHeader__Output>
      SubmitJobRequest: MessageTypeDefinition<_unreel_v1_SubmitJobRequest, _unreel_v1_SubmitJobRequest__Output>
      SubmitJobResponse: MessageTypeDefinition<_unreel_v1_SubmitJobResponse, _unreel_v1_SubmitJobResponse__Output>
      Summary: MessageTypeDefinition<_unreel_v1_Summary, _unreel_v1_Summary__Output>
      TiffTags: EnumTypeDefinition
      Verdict: MessageTypeDefinition<_unreel_v1_Verdict, _unreel_v1_Verdict__Output>
      WatchJobRequest: MessageTypeDefinition<_unreel_v1_WatchJobRequest, _unreel_v1_WatchJobRequest__Output>
      WatchJobResponse: MessageTypeDefinition<_unreel_v1_WatchJobResponse, _unreel_v1_WatchJobResponse__Output>
    }
  }
}

