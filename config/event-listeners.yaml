listeners:
  PostChanged: [ForgetPages]
