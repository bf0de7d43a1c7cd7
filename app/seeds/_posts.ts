interface SeededPost {
  title: string;
  summary: string;
  tags: string[];
  body: string;
  comment?: string;
}

/** Newest first. The underscore in this file's name says that it is no seed itself. */
export const POSTS: readonly SeededPost[] = [
  {
    title: 'Welcome to Field Notes',
    summary: 'A small, complete blog that you can read in one sitting, and then make your own.',
    tags: ['tour'],
    comment: 'Comments take *Markdown* too. Sign up, and leave the second one.',
    body: `This blog runs on your machine, and everything on it works. Three things to try:

1. [Sign up](/sign-up). The address is only your login, and no mail is sent.
2. [Write a post](/posts/new) with six tags, which is one too many, and see the form come back.
3. Give the post a cover and a comment.

## Where things are

| Folder | Holds |
|---|---|
| \`config/\` | Settings, routes, and the rules for input |
| \`app/\` | Controllers, models, filters and a listener |
| \`views/\` | Templates |
| \`storage/\` | The database and your uploads |

To start afresh, stop the server and delete \`storage/\`.`,
  },
  {
    title: 'The form that writes itself',
    summary: 'Labels, limits and messages all come from the class that checks the input.',
    tags: ['forms', 'validation'],
    body: `A rule that is written twice soon says two things. Here the rule for a title is one line:

~~~ts
title: field.string().trim().length({ min: 3, max: 120 }),
~~~

From it come the check on the server, the type of \`request.dto.title\`, and an \`<input>\` with the right limits.

When the input is wrong, the page returns with each message beside its field and the text as it was typed. The controller has no code for that: its route says \`form: new\`.`,
  },
  {
    title: 'Cached until it changes',
    summary: 'Readers get pages from memory, and writers never have to wait for them to expire.',
    tags: ['caching'],
    body: `Ask for the front page twice, and watch the header \`X-Cache\`:

~~~sh
curl -sI http://127.0.0.1:3000/ | grep -i x-cache
~~~

A hit runs no query and no template. Each cached page carries a tag, such as \`post:5\`. Every write emits \`PostChanged\`, and a listener invalidates the tags of that post.

> A visitor who is signed in goes past the cache, so nobody is ever greeted by another's name.`,
  },
  {
    title: 'The same posts, as JSON',
    summary: 'An API with tokens, a rate limit, and a reference page that cannot fall behind.',
    tags: ['api', 'validation'],
    body: `Anyone may read [/api/posts](/api/posts). To write, exchange your password for a token:

~~~sh
curl http://127.0.0.1:3000/api/tokens -d email=YOURS -d password=YOURS
curl http://127.0.0.1:3000/api/posts -H 'Authorization: Bearer TOKEN' \\
  -d title=Hello -d body=Posted+from+a+shell
~~~

Each route names the DTO of its response, and only those fields are sent. The [reference](/openapi) is made from the same declarations.`,
  },
  {
    title: 'Mistakes belong at boot',
    summary: 'A misspelt route should stop the start, and not surprise a reader next week.',
    tags: ['tour', 'routing'],
    body: `Open \`config/routes.yaml\`, change \`HomeController@index\` to \`HomeController@indx\`, and start the server.

It refuses, names the file and the line, and suggests what you meant. The same goes for a missing filter, a missing request file and an unknown key.

The last of these matters most. If \`fliters: [auth]\` were ignored, the route would be open to all.`,
  },
  {
    title: 'Text stays text',
    summary: 'What happens when somebody types <script> into a field. In short: you read it.',
    tags: ['security'],
    body: `Here is one now: <script>alert('Hello')</script>

Templates escape what they print, and the Markdown helper shows HTML as it was typed. Links keep their address only if it is of a harmless kind.

Covers are judged by their content, whatever their name claims. They are stored under a random name, outside \`public/\`.`,
  },
  {
    title: 'From one file to many servers',
    summary: 'SQLite is plenty to begin with. When it no longer is, only settings change.',
    tags: ['caching', 'deployment'],
    body: `Every setting has an environment variable:

| Variable | Effect |
|---|---|
| \`DATABASE_URL\` | PostgreSQL or MariaDB in place of SQLite |
| \`SERVER_WORKERS=auto\` | A process for each core |
| \`CACHE_STORAGE=redis\` | One cache for all hosts |
| \`API_LIMIT_STORAGE=redis\` | One count for all hosts; likewise the other limits |
| \`SESSION_SECRET\` | Cookies that every host can open |
| \`FILES_URL\` | An S3 bucket or a shared folder, for the covers |

Instances may start together. They take turns to migrate, and these posts are written once.`,
  },
];
