/** On the host every feature is on. A board's program is built with those that its scenario lacks turned off. */

/** Boards that join, leave or are released. */
export const WITH_MEMBERSHIP: boolean = true;
