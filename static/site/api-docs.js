const { schema, csrf } = /** @type {HTMLElement} */ (document.querySelector("#api")).dataset;

Reflect.get(
  window,
  "SwaggerUIBundle",
)({
  url: schema,
  dom_id: "#api",
  docExpansion: "none",
  validatorUrl: null,
  /** @param {{headers: Record<string, string | undefined>}} request */
  requestInterceptor: (request) => ({ ...request, headers: { ...request.headers, "X-CSRFToken": csrf } }),
});
