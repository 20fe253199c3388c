export default {
  base: "./", // so that the built site works in any folder of any host
  build: { target: "es2022", chunkSizeWarningLimit: 1000 },
};
