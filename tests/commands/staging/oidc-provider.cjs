// An identity server for one public client, whose refresh tokens rotate. Its argument is its port.
const { pathToFileURL } = require("node:url");

const port = Number(process.argv[2]);
const services = ["ptt", "video", "data"].map((name) => `3gpp:mc:${name}_group_management_service`);

// `import` alone does not look in NODE_PATH.
import(pathToFileURL(require.resolve("oidc-provider")).href).then(({ default: Provider }) => {
  const provider = new Provider(`http://127.0.0.1:${port}`, {
    clients: [
      {
        client_id: "lab",
        application_type: "native",
        token_endpoint_auth_method: "none",
        grant_types: ["authorization_code", "refresh_token"],
        redirect_uris: ["http://127.0.0.1/callback"],
      },
    ],
    scopes: ["openid", "offline_access", ...services],
    features: { introspection: { enabled: true } },
    rotateRefreshToken: true,
  });
  provider.listen(port, "127.0.0.1");
});
