import { render } from 'preact';
import { App } from './app.tsx';
import { ignoreStrayDoubleClicks, rememberScrollPositions } from './shell/navigation.ts';

rememberScrollPositions();
ignoreStrayDoubleClicks();
render(<App />, document.body);
