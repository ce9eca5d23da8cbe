import { render } from 'preact';
import { App } from './app.js';
import { takeKeyFromAddress } from './session.js';

takeKeyFromAddress();
addEventListener('hashchange', takeKeyFromAddress);

const root = document.getElementById('app');
if (root) render(<App />, root);
