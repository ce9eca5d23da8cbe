window.alsobought ??= {
  queue: [],
  track: (...call) => window.alsobought.queue.push(['track', ...call]),
  consent(answer) {
    window.alsobought.queue.push(['consent', answer]);
    if (answer !== true) document.cookie = 'alsobought_refused=call; Max-Age=31536000; Path=/';
  },
};
fetch(`${document.currentScript.dataset.server}/widget.js`)
  .then((reply) => reply.blob().then(() => import(reply.url)))
  .catch(() => console.warn('alsobought did not load.'));
