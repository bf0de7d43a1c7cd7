import {
  belongsTo,
  belongsToMany,
  column,
  hasMany,
  hasManyThrough,
  model,
  morphTo,
  softDeletes,
} from '../../../src/orm/index.ts';

const owned = () => ({ id: column.id(), orgId: column.integer() });

export class Agent extends model(
  'desk_agents',
  { ...owned(), name: column.string(20) },
  { tenant: 'orgId' },
) {
  static relations = {
    tickets: hasMany(() => Ticket, { dependent: 'nullify', foreignKey: 'agentId' }),
    topics: hasManyThrough(() => Topic, 'tickets.topics'),
    skills: belongsToMany(() => Topic, {
      pivot: () => Skill,
      foreignKey: 'agentId',
      relatedKey: 'topicId',
    }),
  };
}

export class Ticket extends model(
  'desk_tickets',
  {
    ...owned(),
    code: column.string(20).unique(),
    title: column.string(20),
    views: column.integer().default(0),
    agentId: column
      .integer()
      .nullable()
      .references(() => Agent),
    ...softDeletes(),
  },
  { tenant: 'orgId' },
) {
  static relations = {
    agent: belongsTo(() => Agent),
    topics: belongsToMany(() => Topic, {
      pivot: 'desk_filings',
      foreignKey: 'ticket_id',
      relatedKey: 'topic_id',
    }),
    watchers: belongsToMany(() => Agent, {
      pivot: 'desk_watchers',
      foreignKey: 'ticket_id',
      relatedKey: 'agent_id',
    }),
    notes: hasMany(() => Note, { as: 'subject', dependent: 'deleteAll' }),
  };
}

export class Note extends model(
  'desk_notes',
  {
    ...owned(),
    subjectType: column.string(10),
    subjectId: column.integer(),
    text: column.string(20).default(''),
  },
  { tenant: 'orgId' },
) {
  static relations = { subject: morphTo(() => ({ ticket: Ticket, agent: Agent })) };
}

export class Skill extends model(
  'desk_skills',
  {
    ...owned(),
    agentId: column.integer().references('desk_agents', { onDelete: 'cascade' }),
    topicId: column.integer(),
    level: column.integer().default(0),
  },
  { tenant: 'orgId', indexes: [{ columns: ['orgId', 'agentId', 'topicId'], unique: true }] },
) {}

/** All tenants share these. */
export class Topic extends model('desk_topics', { id: column.id() }) {
  static relations = {
    tickets: belongsToMany(() => Ticket, {
      pivot: 'desk_filings',
      foreignKey: 'topic_id',
      relatedKey: 'ticket_id',
    }),
  };
}

export const DESK = [Agent, Ticket, Note, Skill, Topic];
