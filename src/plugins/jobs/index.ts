export type { JobFilter, JobState, QueueStatus } from './drivers/driver.ts';
export { type Job, type JobContext, job, PermanentFailure } from './job.ts';
export type { EnqueueOptions, Jobs } from './jobs.ts';
export type { ListedJob } from './listing.ts';
export { default } from './plugin.ts';
export type { JobRun, JobWrapper } from './running/runner.ts';
export type { TestJobs } from './testing.ts';
