# [%= title %]

An application on neuron-mvc. Start with `npm install`.

| Command                 | Does                                                         |
| ----------------------- | ------------------------------------------------------------ |
| `npm run dev`           | Serves the sources at <http://127.0.0.1:3000> as they change |
| `npm test`              | Runs the tests, each on a database of its own                |
| `npm run lint`          | Checks style and types                                       |
| `npm run build`         | Checks the code and the templates, and compiles to `dist/`   |
| `npm start`             | Serves that build, in production mode                        |
| `npx neuron db:migrate` | Brings the database up to date                               |
| `npx neuron --help`     | Lists the generators and other commands                      |
[% if (isVendored) { %]

The framework is installed from `vendor/neuron-mvc.tgz`, so commit that file. To upgrade, put a newer
tarball in `vendor/` and run `npm install` with its path.
[% } %]
