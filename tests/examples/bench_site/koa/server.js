// What site/bin/index.wby does, in Koa. Unlike our server it keeps no log, checks no path, and
// never looks whether the template has changed.
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import Koa from 'koa';
import MarkdownIt from 'markdown-it';
import Mustache from 'mustache';

const { root, listen } = parseArgs({ options: { root: { type: 'string' }, listen: { type: 'string' } } }).values;
const read = (path) => readFileSync(root + path, 'utf8');
const markdown = new MarkdownIt();
const template = read('/docs/page.mustache');

const app = new Koa().use((context) => {
  const site = JSON.parse(read('/docs/site.json'));
  const tokens = markdown.parse(read(`/docs${context.path}`), {});
  const content = markdown.renderer.render(tokens, markdown.options, {});
  const first = (type) => tokens[tokens.findIndex((token) => token.type === type) + 1].content;
  const metas = { title: first('heading_open'), description: first('paragraph_open') };
  context.body = Mustache.render(template, { site, content, metas });
});

const [host, port] = listen.split(':');
const server = app.listen(Number(port), host, () => {
  console.log(`Listening on http://${host}:${server.address().port}/`);
});
