-- In the manner of Laravel, after some years. Statements end in a semicolon and a line break.
create table users (
  id bigint unsigned primary key auto_increment, name varchar(255) not null, email varchar(191) not null,
  password varchar(60) not null, remember_token varchar(100), is_admin tinyint(1) not null default 0,
  active bit(1) not null default b'1', status enum('new', 'it''s live') not null default 'new',
  settings json, born year, wakes time, avatar mediumblob, visits int unsigned not null default 0,
  created_at timestamp null, updated_at timestamp null, deleted_at timestamp null,
  unique key users_email_unique (email), key users_name_email_index (name, email), fulltext key ft (name)
) default charset utf8mb4 collate utf8mb4_unicode_ci;
create table roles (id int unsigned primary key auto_increment, name varchar(20) not null unique, flags set('a', 'b'));
create table role_user (
  id bigint unsigned primary key auto_increment, role_id int unsigned not null, user_id bigint unsigned not null,
  granted_by varchar(20), created_at timestamp null, updated_at timestamp null,
  unique key role_user_role_id_user_id_unique (role_id, user_id),
  constraint role_user_role_id_foreign foreign key (role_id) references roles (id),
  constraint role_user_user_id_foreign foreign key (user_id) references users (id) on delete cascade on update cascade
);
create table posts (
  id char(36) primary key, author_id bigint unsigned not null, editor_id bigint unsigned, parent_id char(36),
  title varchar(80) not null, slug varchar(80) not null, `update` text, `2fa` char(3), `Total Price` decimal(8, 2) not null default 0,
  shout varchar(80) as (upper(title)) virtual, odd datetime not null default '0000-00-00 00:00:00',
  touched timestamp not null default current_timestamp on update current_timestamp,
  foreign key (author_id) references users (id), foreign key (editor_id) references users (id) on delete set null,
  foreign key (parent_id) references posts (id), constraint titled check (title <> '')
);
create trigger slugged before insert on posts for each row set new.slug = lower(new.title);
create table password_resets (email varchar(191) not null, token varchar(255) not null, key (email));
create table maps (code varchar(9) not null unique, role_name varchar(20) references roles (name), place point);
create view b_admins as select id, name from users where is_admin;
create view a_counts as select count(*) as total from b_admins;
insert into users (name, email, password, is_admin, settings, born, wakes, avatar, visits) values
  ('Ann', 'a@example.com', '$2y$04$abcdefghijklmnopqrstuuV3duMsC0HpUex6N9qapiuOHHWkwRXVm', 1, '{"a":1}', 1990, '07:30', x'00ff', 4000000000);
insert into roles (name, flags) values ('admin', 'a,b');
insert into role_user (role_id, user_id, granted_by) values (1, 1, 'root');
insert into posts (id, author_id, title, odd) values ('3f2b8c1e-1111-4222-8333-444455556666', 1, 'One', '2020-01-01');
insert into password_resets values ('a@example.com', 'x');
insert into maps values ('a', 'admin', point(1, 2));
