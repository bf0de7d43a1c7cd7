import assert from 'node:assert/strict';

/** Signs up and writes a post, as a browser does. */
export async function visitBlog(site) {
  let cookie = '';
  const visit = async (path, form) => {
    const response = await fetch(site + path, {
      method: form ? 'POST' : 'GET',
      body: form && new URLSearchParams(form),
      headers: { accept: 'text/html', cookie },
      redirect: 'manual',
    });
    cookie = response.headers.getSetCookie()[0]?.split(';')[0] ?? cookie;
    const { status, headers } = response;
    return { status, location: headers.get('location'), text: await response.text() };
  };
  const post = { title: 'Hello <World>', body: 'From a package' };

  assert.match((await visit('/')).text, /<h1>Welcome<\/h1>/);
  assert.equal((await visit('/app.css')).status, 200);
  assert.match((await visit('/posts', post)).location, /^\/sign-in/);
  const account = { name: 'Test', email: 'test@example.com', password: 'a long enough password' };
  assert.equal((await visit('/sign-up', account)).status, 303);
  assert.equal((await visit('/posts', { ...post, title: '' })).status, 422);
  assert.equal((await visit('/posts', post)).location, '/posts/1');
  assert.match((await visit('/posts/1')).text, /Hello &lt;World&gt;/);
}

export async function visitApi(site) {
  const created = await fetch(`${site}/posts`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ title: 'Hello', body: 'From git' }),
  });
  assert.equal(created.status, 201);
  const shown = await fetch(site + created.headers.get('location'));
  assert.equal((await shown.json()).body, 'From git');
}
