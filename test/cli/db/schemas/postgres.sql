-- In the manner of Rails, with much of PostgreSQL's own. Statements end in a semicolon and a line break.
create type "Mood" as enum ('sad', 'it''s ok');
create domain address as varchar(80) check (value like '%@%');
create table users (
  id bigserial primary key, name character varying not null default '', email address not null,
  encrypted_password character varying not null default '', mood "Mood" not null default 'sad', moods "Mood"[],
  tags character varying[] not null default '{}', scores integer[] default '{1,2}', settings json, ip inet, wakes time(0), pause interval,
  avatar bytea, ratio real, amount numeric, number serial, place point, zoned timetz,
  created_at timestamp(6) not null, updated_at timestamp(6) not null
);
create unique index index_users_on_lower_email on users (lower(email));
create index users_name_index on users (name);
create table roles (id integer generated always as identity primary key, name text collate "C" not null constraint roles_name_unique unique);
create table role_user (role_id integer not null references roles, user_id bigint not null, granted_by text,
  primary key (user_id, role_id),
  constraint fk_rails_1 foreign key (user_id) references users on delete cascade deferrable initially deferred);
create table posts (
  id uuid primary key default gen_random_uuid(), author_id bigint not null references users, editor_id bigint references users on delete set null,
  parent_id uuid references posts, title varchar(80) not null constraint titled check (title <> ''), slug text not null,
  "update" text, "2fa" char(3), "Total Price" numeric(8, 2) not null default 0, shout text generated always as (upper(title)) stored,
  search tsvector, touched timestamptz not null default now(), deleted_at timestamp
);
create unique index posts_live on posts (slug) where deleted_at is null;
create index posts_search on posts using gin (search);
create function slugged() returns trigger language plpgsql as $$ begin new.slug := lower(new.title); return new; end $$;
create trigger slugged before insert on posts for each row execute function slugged();
create function title_of(post posts) returns text language sql as 'select post.title';
create table posts_roles (post_id uuid references posts, role_id integer references roles);
create table grants (id serial primary key, user_id bigint, role_id integer, foreign key (user_id, role_id) references role_user);
create table events (id bigint not null, day date not null, primary key (id, day)) partition by range (day);
create table events_2020 partition of events for values from ('2020-01-01') to ('2021-01-01');
create index events_day on events (day);
create table maps (code varchar(9) not null unique, role_name text references roles (name));
create view b_admins as select id, name from users;
create materialized view a_counts as select count(*) as total from b_admins;
insert into users (name, email, encrypted_password, moods, tags, settings, ip, wakes, pause, avatar, ratio, amount, place, zoned, created_at, updated_at) values
  ('Ann', 'a@example.com', '$2a$04$abcdefghijklmnopqrstuuV3duMsC0HpUex6N9qapiuOHHWkwRXVm', '{sad}', '{a,"b c"}', '{"a":1}', '10.0.0.1', '07:30', '1 day', '\x00ff', 0.5, 1.2500000001, '(1,2)', '07:30+02', now(), now());
insert into roles (name) values ('admin');
insert into role_user values (1, 1, 'root');
insert into posts (author_id, title, search) values (1, 'One', 'one');
insert into posts_roles select id, 1 from posts;
insert into events values (1, '2020-05-05');
insert into maps values ('a', 'admin');
