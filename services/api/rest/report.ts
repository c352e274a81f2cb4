import multipart from '@fastify/multipart';
import type { FastifyReply } from 'fastify';
import pLimit from 'p-limit';
import { z } from 'zod';
import type { Report } from '../../../libs/collection/report/contents.ts';
import { REPORT_FORMS, type ReportForm } from '../../../libs/collection/report/forms.ts';
import { authorityBody, authorityFileIn, comparingFields, inOrder, OUT_OF_ORDER } from './authority-file.ts';
import { asDownload, untilClosed } from './replies.ts';
import type { ReadingRoutes } from './scopes.ts';

/** Each report reads a whole index. */
const REPORTS_AT_ONCE = 2;
/** The HTML report has inline styles and no scripts. */
const HTML_POLICY = "default-src 'none'; style-src 'unsafe-inline'; sandbox allow-modals";

const FORMS = Object.keys(REPORT_FORMS) as [ReportForm, ...ReportForm[]];
const format = z.enum(FORMS).optional().describe('By default the first that Accept names, or else html');
const mediaType = (form: ReportForm): string => REPORT_FORMS[form].type.split(';')[0] ?? '';
const file = { schema: z.string().meta({ format: 'binary' }) };
const response = {
  200: { description: 'The report', content: Object.fromEntries(FORMS.map((form) => [mediaType(form), file])) },
};

function send(reply: FastifyReply, report: Report, asked?: ReportForm): FastifyReply {
  const accepted = (reply.request.headers.accept ?? '').split(/\s*[,;]\s*/);
  const form = asked ?? accepted.flatMap((type) => FORMS.filter((each) => mediaType(each) === type))[0] ?? 'html';
  const { type, write } = REPORT_FORMS[form];
  const name = `${report.name}-report.${form}`;
  asDownload(reply, name, type, form === 'html' ? 'inline' : 'attachment');
  if (form === 'html') reply.header('content-security-policy', HTML_POLICY);
  return reply.header('vary', 'accept').send(Buffer.from(write(report)));
}

export const reportRoutes: ReadingRoutes = async (app, context) => {
  const { at, operation, results, resultRefOf, settings } = context;
  await app.register(multipart, { limits: { fileSize: Number.POSITIVE_INFINITY } });
  const inTurn = pLimit(REPORTS_AT_ONCE);

  const getReport = operation(
    'getReport',
    'Get the report to sign: each medium, coverage by year, and what is unresolved',
    {
      querystring: z.strictObject({ format }),
      response,
    },
  );
  app.get(`${at}/report`, getReport, async (request, reply) => {
    const signal = untilClosed(reply);
    const report = await inTurn(() => results.report(request.owner, resultRefOf(request), { signal }));
    return send(reply, report, request.query.format);
  });

  const getReportAgainst = operation(
    'getReportAgainst',
    "Get the report, with what is missing against an office's ST.37 authority file",
    {
      ...authorityBody,
      querystring: z.strictObject({ format, ...comparingFields }).refine(inOrder, OUT_OF_ORDER),
      response,
    },
  );
  app.post(`${at}/report`, getReportAgainst, async (request, reply) => {
    const { format: form, fileName = '', ...period } = request.query;
    const signal = untilClosed(reply);
    const report = await inTurn(async () => {
      const against = await authorityFileIn(request, settings, fileName);
      return results.report(request.owner, resultRefOf(request), { ...period, against, signal });
    });
    return send(reply, report, form);
  });
};
