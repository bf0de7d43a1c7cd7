:root {
  color-scheme: light dark;
  --page: light-dark(#f6f6f4, #16181d);
  --surface: light-dark(#ffffff, #1f232b);
  --text: light-dark(#1d2129, #e7e9ee);
  --muted: light-dark(#5d6470, #a2a9b6);
  --line: light-dark(#dddfe3, #363c48);
  --accent: light-dark(#3554c7, #9db1ff);
  --danger: light-dark(#b3261e, #ff9d95);
  --success: light-dark(#e3f4e6, #1d3a26);
  --width: 50rem;
}

/* Text */

* {
  box-sizing: border-box;
}

body {
  margin: 0;
  background: var(--page);
  color: var(--text);
  font:
    1rem / 1.55 system-ui,
    sans-serif;
  overflow-wrap: break-word;
}

main {
  max-width: var(--width);
  margin: 0 auto;
  padding: 2rem 1rem 4rem;
}

h1 {
  min-width: 0;
  margin: 0 0 1.25rem;
  font-size: 1.9rem;
  line-height: 1.2;
}

h2 {
  margin: 0 0 0.5rem;
  font-size: 1.15rem;
}

a {
  color: var(--accent);
  text-underline-offset: 0.2em;
}

code {
  font:
    0.9em ui-monospace,
    monospace;
}

pre {
  margin: 0;
  padding: 0.75rem 1rem;
  border-radius: 0.4rem;
  background: var(--page);
  overflow-x: auto;
}

:focus-visible {
  outline: 2px solid var(--accent);
  outline-offset: 2px;
}

/* Layout */

.site {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 0.5rem 1.25rem;
  min-height: 3.75rem;
  padding: 0.5rem max(1rem, (100% - var(--width)) / 2 + 1rem);
  border-bottom: 1px solid var(--line);
  background: var(--surface);
}

.brand {
  color: var(--text);
  font-weight: 700;
  text-decoration: none;
}

.account {
  display: flex;
  order: 1;
  align-items: center;
  gap: 1rem;
  margin-left: auto;
}

.heading {
  display: flex;
  flex-wrap: wrap;
  align-items: baseline;
  justify-content: space-between;
  column-gap: 1rem;
}

.narrow {
  max-width: 26rem;
  margin: 0 auto;
}

.card {
  margin: 0 0 1.25rem;
  padding: 1.25rem;
  border: 1px solid var(--line);
  border-radius: 0.6rem;
  background: var(--surface);
}

.lead,
.empty {
  color: var(--muted);
}

.notice {
  margin: 0 0 1.5rem;
  padding: 0.75rem 1rem;
  border-radius: 0.4rem;
  background: var(--success);
}

/* Data */

.rows {
  padding: 0;
  overflow-x: auto;
}

table {
  width: 100%;
  border-collapse: collapse;
}

th,
dt {
  color: var(--muted);
  font-size: 0.875rem;
  font-weight: 600;
  text-align: left;
}

th,
td {
  padding: 0.65rem 1.25rem;
}

td {
  border-top: 1px solid var(--line);
}

td + td {
  white-space: nowrap;
}

dd {
  min-height: 1.55em;
  margin: 0 0 1rem;
  white-space: pre-wrap;
}

dd:last-child {
  margin: 0;
}

.pagination ul {
  display: flex;
  flex-wrap: wrap;
  gap: 1rem;
  padding: 0;
  list-style: none;
}

.pagination [aria-current] {
  color: var(--text);
  font-weight: 700;
  text-decoration: none;
}

/* Forms */

button,
.button {
  padding: 0.45rem 1rem;
  border: 1px solid transparent;
  border-radius: 0.4rem;
  background: var(--accent);
  color: var(--surface);
  font: inherit;
  font-weight: 600;
  text-decoration: none;
  cursor: pointer;
}

.button.quiet,
.quiet button,
.danger button {
  border-color: var(--line);
  background: var(--surface);
  color: var(--text);
}

.danger button {
  color: var(--danger);
}

label,
legend {
  font-weight: 600;
}

input,
select,
textarea {
  padding: 0.5rem 0.65rem;
  border: 1px solid color-mix(in srgb, var(--muted) 70%, var(--surface));
  border-radius: 0.4rem;
  background: var(--surface);
  color: inherit;
  font: inherit;
  accent-color: var(--accent);
}

.field {
  margin: 0 0 1.1rem;
}

.field:not(.field-checkbox) > :is(input, select, textarea) {
  display: block;
  width: 100%;
  margin-top: 0.25rem;
}

.field-hint,
.field-error {
  margin: 0.2rem 0 0;
  color: var(--muted);
  font-size: 0.875rem;
}

.field-error,
.form-errors {
  color: var(--danger);
}

.form-errors {
  margin-bottom: 1.1rem;
  padding: 0 1rem;
  border: 1px solid;
  border-radius: 0.4rem;
}

[aria-invalid] {
  border-color: var(--danger);
}
