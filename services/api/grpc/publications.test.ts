import { join } from 'node:path';
import { loadSync } from '@grpc/proto-loader';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { publicationSchema } from '../../../libs/model/publication/schema.ts';
import { ROOT } from '../../../test/support/needs.ts';

/** A value in which no field is null and no list is empty. */
function example(type) {
  if (type instanceof z.ZodNullable) return example(type.unwrap());
  if (type instanceof z.ZodArray) return [example(type.element)];
  if (!(type instanceof z.ZodObject)) return type instanceof z.ZodNumber ? 1 : 'text';
  return Object.fromEntries(Object.entries(type.shape).map(([name, member]) => [name, example(member)]));
}

it("has a place in the proto's Publication for every field of the schema", () => {
  const service = loadSync(join(ROOT, 'proto/unreel/v1/unreel.proto'), { longs: Number })['unreel.v1.JobService'];
  const { responseSerialize, responseDeserialize } = service.StreamPublications;
  const response = { publication: example(publicationSchema) };
  expect(responseDeserialize(responseSerialize(response))).toEqual(response);
});
