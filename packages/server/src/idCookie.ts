/** The name under which `anonymousId` stores the id. */
export const ID_COOKIE = 'halyard:v1:anonymous-id';
