import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { bootDemo } from '../helpers/demo.ts';

const json = { title: 'Title', body: 'Text' };

describe('the API of the demo', () => {
  it('sends the fields of its response DTOs, and no others', async () => {
    const writer = await (await bootDemo()).program('writer');
    const created = await writer.post('/api/posts', { json: { ...json, tags: ['B', 'a', 'b'] } });
    const instant = expect.stringMatching(/^\d{4}-.*Z$/);
    const listed = {
      id: 1,
      title: 'Title',
      summary: null,
      cover: null,
      author: { id: 1, name: 'writer' },
      tags: [{ name: 'a' }, { name: 'b' }],
      commentsCount: 0,
      createdAt: instant,
      updatedAt: instant,
    };
    expect(created.json()).toEqual({ ...listed, body: 'Text' });
    expect((await writer.get('/api/posts?tag=A')).json()).toEqual({
      page: 1,
      pages: 1,
      total: 1,
      collection: [listed],
    });
  });

  it('refuses a tag that the edit form would split in two', async () => {
    const writer = await (await bootDemo()).program('writer');
    const refused = await writer.post('/api/posts', { json: { ...json, tags: ['a', 'b,c'] } });
    expect(refused.json()).toMatchObject({ errors: { 'tags.1': ['A tag has no comma.'] } });
  });

  it('lets only the author replace or delete a post', async () => {
    const { program } = await bootDemo();
    const [writer, other] = [await program('writer'), await program('other')];
    await writer.post('/api/posts', { json: { ...json, summary: 'Gone soon', tags: ['a'] } });

    expect((await other.put('/api/posts/1', { json })).status).toBe(403);
    expect((await other.delete('/api/posts/1')).status).toBe(403);
    const replaced = await writer.put('/api/posts/1', { json });
    expect(replaced.json()).toMatchObject({ summary: null, tags: [] });
    expect((await writer.delete('/api/posts/1')).status).toBe(204);
    expect((await writer.get('/api/posts/1')).status).toBe(404);
  });

  it('takes neither a session, nor a wrong password, nor a token that was revoked', async () => {
    const { member, program, client } = await bootDemo();
    const bySession = await (await member('reader')).post('/api/posts', { json });
    expect([bySession.status, bySession.headers['www-authenticate']]).toEqual([401, 'Bearer']);
    const guess = { email: 'reader@example.com', password: 'a wrong guess' };
    expect((await client.post('/api/tokens', { json: guess })).status).toBe(401);

    const [writer, other] = [await program('writer'), await program('other')];
    expect((await writer.delete('/api/tokens')).status).toBe(204);
    expect((await writer.post('/api/posts', { json })).status).toBe(401);
    expect((await other.post('/api/posts', { json })).status).toBe(201);
  });

  it('takes a token for thirty days', async () => {
    const writer = await (await bootDemo()).program('writer');
    const issued = Date.now();
    onTestFinished(() => void vi.useRealTimers());
    const statusAfter = async (days: number) => {
      vi.setSystemTime(issued + days * 86_400_000);
      return (await writer.post('/api/posts', { json })).status;
    };
    expect([await statusAfter(29), await statusAfter(31)]).toEqual([201, 401]);
  });
});
