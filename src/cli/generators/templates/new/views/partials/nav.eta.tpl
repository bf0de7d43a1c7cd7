<a class="brand" href="<%= it.urlHelper.homePath() %>">[%= title %]</a>
