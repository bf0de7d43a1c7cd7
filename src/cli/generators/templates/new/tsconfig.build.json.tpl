{
  "extends": "./tsconfig.json",
  "exclude": ["test"]
}
