-- In the manner of Django, with SQLite's liberties. Statements end in a semicolon and a line break.
CREATE TABLE "users" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "name" NVARCHAR(150) NOT NULL, "email" varchar(254) NOT NULL UNIQUE COLLATE NOCASE,
  "password" varchar(128) NOT NULL, "is_staff" bool NOT NULL DEFAULT 0, "joined" datetime NOT NULL DEFAULT (datetime('now')), "age" smallint unsigned NULL CHECK ("age" >= 0),
  "settings" text CHECK ((JSON_VALID("settings") OR "settings" IS NULL)), "avatar" BLOB, "balance" decimal, anything, millis INTEGER, huge INTEGER, mixed INT, userId int, user_id int);
CREATE TABLE roles (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
CREATE UNIQUE INDEX "roles_name_unique" on "roles" ("name");
CREATE TABLE "role_user" ("id" integer NOT NULL PRIMARY KEY AUTOINCREMENT, "role_id" bigint NOT NULL REFERENCES "ROLES" DEFERRABLE INITIALLY DEFERRED,
  "user_id" bigint NOT NULL REFERENCES "users" ("ID") DEFERRABLE INITIALLY DEFERRED, granted_by text);
CREATE UNIQUE INDEX "role_user_role_id_user_id_94350c0c_uniq" ON "role_user" ("role_id", "user_id");
CREATE TABLE posts (
  id INTEGER PRIMARY KEY, author_id int NOT NULL, editor_id int REFERENCES users ON DELETE SET NULL, parent_id int REFERENCES posts,
  title varchar(80) NOT NULL, slug text, "update" text, "2fa" char(3), [Total Price] NUMERIC(8, 2) NOT NULL DEFAULT 0, shout text AS (upper(title)),
  touched timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP,
  FOREIGN KEY (author_id) REFERENCES users (id) ON UPDATE CASCADE CONSTRAINT titled CHECK (title <> '')
);
CREATE TRIGGER slugged AFTER INSERT ON posts BEGIN UPDATE posts SET slug = lower(new.title) WHERE id = new.id; END;
CREATE TABLE follows (from_user_id int NOT NULL REFERENCES users, to_user_id int NOT NULL REFERENCES users, PRIMARY KEY (from_user_id, to_user_id)) WITHOUT ROWID;
CREATE TABLE maps (code varchar(9) NOT NULL UNIQUE, role_name text REFERENCES roles (name), a int, b int, c int, UNIQUE (a, b), UNIQUE (b, c));
CREATE TABLE user (id integer PRIMARY KEY);
CREATE TABLE "2020 größen" ("it's" text PRIMARY KEY, "then" text, "__proto__" text);
CREATE TABLE größen (id integer PRIMARY KEY, ok boolean, day date, price numeric(10, 2));
CREATE TABLE "a.b" (id integer PRIMARY KEY);
CREATE VIRTUAL TABLE notes USING fts5(body);
CREATE VIEW b_admins AS SELECT id, name FROM users;
CREATE VIEW a_counts AS SELECT count(*) AS total FROM b_admins;
INSERT INTO users (name, email, password, settings, avatar, balance, anything, millis, huge, mixed) VALUES
  ('Ann', 'a@example.com', 'pbkdf2_sha256$1$salt$hash', '{"a":1}', x'00ff', 1.25, x'01', 1700000000000, 9007199254740993, 'many');
INSERT INTO roles (name) VALUES ('admin');
INSERT INTO role_user (role_id, user_id, granted_by) VALUES (1, 1, 'root');
INSERT INTO posts (author_id, title) VALUES (1, 'One');
INSERT INTO follows VALUES (1, 1);
INSERT INTO maps (code, role_name) VALUES ('a', 'admin');
INSERT INTO "2020 größen" VALUES ('a', 'b', 'c');
INSERT INTO größen VALUES (1, '', '2024-03-05 00:00:00', 1.005);
INSERT INTO notes VALUES ('hello');
