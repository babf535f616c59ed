// The lock's check, which the page and a worker both make.

/**
 * Tells whether the browser refuses a request. The request is for a data: URL, which reaches
 * nothing even when it is allowed, and which nothing but a security policy can make fail.
 * @returns {Promise<boolean>}
 */
export function refusesRequests() {
  return fetch("data:,lock-check-meant-to-be-refused").then(
    () => false,
    () => true,
  );
}
