import { render } from 'preact';
import { App } from './app.js';
import { takeSecretFromAddress } from './session.js';

takeSecretFromAddress();
addEventListener('hashchange', takeSecretFromAddress);

const root = document.getElementById('app');
if (root) render(<App />, root);
