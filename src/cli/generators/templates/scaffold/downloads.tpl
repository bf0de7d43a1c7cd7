[% for (const { field, route, action } of attachments) { %]

  [%= action %](request: Request<'[%= route %]'>) {
    return this.app.files.send(request, request.provided.[%= one %].[%= field.property %]);
  }
[% } %]
