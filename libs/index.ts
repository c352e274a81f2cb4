// The package's public surface. What is exported here is kept working in every later version.

export type { DecisionOutcome, DecisionRequest } from './collection/decisions.ts';
export { collect } from './collection/folder/collect.ts';
export { decide } from './collection/folder/decide.ts';
export { historyOf } from './collection/folder/history.ts';
export type { CollectOptions, Notice } from './collection/folder/options.ts';
export type { CollectedRecord, CollectionManifest, Decision, HistoryRecord, Verdict } from './collection/format.ts';
export { isComplete, verdictOf } from './collection/verdict/verdict.ts';
export { type ConvertOptions, convert } from './convert/convert.ts';
export { type Inspection, inspect } from './convert/inspect.ts';
export type { Input, Progress, Sink, Source, StreamSource } from './model/bytes/ports.ts';
export type { DiagnosticCode } from './model/diagnostics/catalogue.ts';
export type { Diagnostic } from './model/diagnostics/diagnostic.ts';
export { UnreelError } from './model/diagnostics/error.ts';
export { type DocumentRecord, isWhole, type Manifest } from './model/result/format.ts';
export type { Options } from './model/result/options.ts';
