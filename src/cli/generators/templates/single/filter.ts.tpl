import type { Request } from 'neuron-mvc';

/**
 * Runs before the action of each route that has `filters: [[%= name.path %]]`.
 * Return nothing to go on, an object to add to `request.provided`, or a response to stop here.
 */
export default function [%= name.camel %](request: Request) {
  request.log.debug('Passed the filter [%= name.path %]');
}
