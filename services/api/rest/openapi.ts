import { createRequire } from 'node:module';
import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyInstance } from 'fastify';
import { jsonSchemaTransform, jsonSchemaTransformObject } from 'fastify-type-provider-zod';
import { DECISION_BODY } from './decisions.ts';
import { PROBLEM_TYPE } from './problem.ts';
import { problemSchema } from './schemas.ts';

export const PACKAGE: Record<'name' | 'version' | 'description', string> = createRequire(import.meta.url)(
  '#package/package.json',
);

const PROBLEM = { description: 'An RFC 9457 problem', content: { [PROBLEM_TYPE]: { schema: problemSchema } } };
const FILE = { type: 'string', format: 'binary' };

/** An upload is streamed without validation, so it has no zod schema and is described by hand. */
const UPLOAD = {
  content: {
    // First, because some client generators use only the first type, and a form suits one file or several.
    'multipart/form-data': { schema: { type: 'object', properties: { file: { type: 'array', items: FILE } } } },
    'application/octet-stream': { schema: FILE },
  },
};

/** Serves /openapi.json and /docs, made from the schemas of the routes that are added after it. */
export async function describeApi(app: FastifyInstance): Promise<void> {
  const { version, description } = PACKAGE;
  await app.register(swagger, {
    openapi: {
      openapi: '3.0.3',
      info: { title: 'Unreel', version, description },
      components: { securitySchemes: { apiKey: { type: 'http', scheme: 'bearer' } } },
      security: [{ apiKey: [] }],
    },
    transform: (route) => {
      const response = { ...(route.schema?.response as object), default: PROBLEM };
      return jsonSchemaTransform({ ...route, schema: { ...route.schema, response } });
    },
    transformObject: (document) => {
      // Later versions may add fields, so no object is described as closed.
      const text = JSON.stringify(jsonSchemaTransformObject(document), (key, value) =>
        key === 'additionalProperties' && value === false ? undefined : value,
      );
      // OpenAPI has no wildcard parameter, so Fastify's `*` is named `path`.
      const described = JSON.parse(text.replaceAll('{*}', '{path}').replaceAll('"name":"*"', '"name":"path"'));
      for (const path of ['/v1/jobs', '/v1/convert']) described.paths[path].post.requestBody = UPLOAD;
      described.paths['/v1/collections/{name}/decisions'].post.requestBody = DECISION_BODY;
      // The zod plugin adds an `…Input` copy of each named schema for use in requests. No request uses one.
      const { schemas } = described.components;
      for (const name of Object.keys(schemas)) delete schemas[`${name}Input`];
      return described;
    },
  });
  await app.register(swaggerUi, {
    routePrefix: '/docs',
    theme: { title: 'Unreel API' },
    uiConfig: { layout: 'BaseLayout' },
    staticCSP: "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'",
  });
  app.get('/openapi.json', { schema: { hide: true } }, async () => app.swagger());
}
