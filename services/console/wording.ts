import type { Job } from '../../libs/jobs/jobs.ts';
import type { DocumentRecord } from '../../libs/model/result/format.ts';

const UNITS = ['kB', 'MB', 'GB', 'TB'];

export const number = (count: number): string => count.toLocaleString('en');

export const counted = (count: number, noun: string): string => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

export function size(bytes: number): string {
  if (bytes < 1000) return counted(bytes, 'byte');
  const step = Math.min(UNITS.length, Math.floor(Math.log10(bytes) / 3));
  return `${(bytes / 1000 ** step).toLocaleString('en', { maximumSignificantDigits: 3 })} ${UNITS[step - 1]}`;
}

export const moment = (time: string): string =>
  new Date(time).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

export const namesOf = (files: { name: string }[]): string =>
  `${files[0]?.name}${files.length > 1 ? ` and ${number(files.length - 1)} more` : ''}`;

export const jobName = ({ inputs }: Job): string => namesOf(inputs);

export const titleOf = ({ titles = [] }: DocumentRecord): string | undefined =>
  (titles.find(({ lang }) => lang === 'en') ?? titles[0])?.text;
