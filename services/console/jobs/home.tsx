import type { VNode } from 'preact';
import { useTitle } from '../hooks.ts';
import { JobList } from './job-list.tsx';
import { NewJob } from './new-job.tsx';

export function Home(): VNode {
  useTitle('Jobs');
  return (
    <>
      <div class="heading">
        <div>
          <h1>Convert a patent archive</h1>
          <p class="muted">
            From tapes, discs and SGML files to ST.36 XML, TIFF images and ST.37 authority files. To merge many media
            and sign them off, start a <a href="#/collections">collection</a>.
          </p>
        </div>
      </div>
      <NewJob />
      <JobList />
    </>
  );
}
