node_modules/
/dist/
/app/routes.generated.ts
/cache/
/logs/
/storage/
.env
