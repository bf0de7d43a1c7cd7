# The framework's words in Spanish. They are model-translated, and no native speaker has reviewed them.
# The same key in an application's locale file takes the place of one here.
neuron:
  validation:
    required: "{label} es un campo obligatorio."
    null: "{label} no puede ser null."
    rejected: "{label} no debe indicarse."
    unknown_key: Este campo no está permitido.
    json: "{label} no es JSON válido."
    string: "{label} debe ser texto."
    integer: "{label} debe ser un número entero."
    number: "{label} debe ser un número."
    comma: "{label} no debe llevar coma. Use un punto, como en 1234.5."
    too_large: "{label} tiene demasiadas cifras para guardarse con exactitud."
    boolean: "{label} debe ser true o false."
    currency: "{label} debe ser un importe como 12.50."
    date: "{label} debe ser una fecha válida con el formato {format}."
    date_time: "{label} debe ser una fecha y hora válidas, como 2024-01-15 10:30:00."
    time: "{label} debe ser una hora como 14:30."
    email: "{label} debe ser una dirección de correo electrónico."
    uuid: "{label} debe ser un UUID."
    uuid_version: "{label} debe ser un UUID de la versión {version}."
    ip_address: "{label} debe ser una dirección {version}."
    url: "{label} debe ser una URL completa ({schemes})."
    name: "{label} solo puede contener letras, espacios y ' - . ,"
    phone_number: "{label} debe ser un número de teléfono."
    us_phone_number: "{label} debe ser un teléfono de EE. UU., como (202) 555-0100."
    intl_phone_number: "{label} debe ser un teléfono con prefijo de país, como +49 89 1234567."
    ein: "{label} debe ser un EIN con el formato 12-3456789."
    upc: "{label} debe ser un UPC de 12 cifras con un dígito de control correcto."
    base64: "{label} debe ser base64 con relleno."
    image: "{label} debe ser una imagen, en base64 o como URI de datos."
    file: "{label} debe ser un archivo subido."
    array: "{label} debe ser una lista."
    object: "{label} debe ser un objeto."
    instance_of: "{label} debe ser una instancia de {class}."
    min_length: "{label} debe tener al menos {min, plural, one {# carácter} other {# caracteres}}."
    max_length: "{label} debe tener como máximo {max, plural, one {# carácter} other {# caracteres}}."
    min_items: "{label} debe tener al menos {min, plural, one {# elemento} other {# elementos}}."
    max_items: "{label} debe tener como máximo {max, plural, one {# elemento} other {# elementos}}."
    min: "{label} debe ser como mínimo {min}."
    max: "{label} debe ser como máximo {max}."
    earliest: "{label} no puede ser anterior a {min}."
    latest: "{label} no puede ser posterior a {max}."
    precision: "{label} debe tener como máximo {precision, plural, one {# decimal} other {# decimales}}."
    enum: "{label} debe ser uno de estos valores: {values}."
    not_in: "{label} no puede ser {value}."
    references: "{label} debe ser una de las opciones disponibles."
    pattern: "{label} no tiene el formato esperado."
    max_size: "{label} no puede superar {max}."
    file_type: "{label} debe ser de tipo {types}, pero su contenido es {type}."
    cast: No se ha podido convertir {label}.
    custom: "{label} no tiene un valor válido."
    max_depth: La entrada supera el límite de {max, number} niveles de anidación.
    max_array_length: "{label} supera el límite de {max, number} elementos."
    max_values: La entrada supera el límite de {max, number} valores.
    max_errors: Hay más de {max, number} errores; los demás no se muestran.
    taken: "{label} ya está en uso."
    header_required: La cabecera {label} es obligatoria.
    header_enum: "La cabecera {label} debe ser uno de estos valores: {values}."
    header_wrong: La cabecera {label} tiene un valor incorrecto.
    input: La entrada
    this_field: Este campo
    each_item: Cada elemento de {label}

  forms:
    submit: Enviar
    yes: Sí
    no: No
    correct: Corrija los campos marcados.
    send_again: Vuelva a enviar el formulario para sustituir esos cambios por los suyos.

  pagination:
    label: Páginas
    previous: Anterior
    next: Siguiente

  errors:
    invalid_request: La solicitud no es válida.
    request_id: Solicitud {id}
    no_page: Esta página no existe.
    not_found: No se ha encontrado el registro.
    not_allowed: No tiene permiso para hacer esto.
    unique: Ya existe un registro igual{count, plural, =0 {} other { ({labels})}}.
    reference: El registro remite a otro que no existe, u otros aún remiten a él.
    restricted: El registro no se puede eliminar mientras otros dependan de él.
    version_conflict: Otra persona ha modificado este registro mientras tanto.
    invalid_value: "{label} tiene un valor que no se puede guardar."
    refused_value: Falta un valor, o es incorrecto o demasiado grande para guardarse.
    invalid_query: Los criterios de búsqueda, orden o paginación no son válidos.
    rate_limited: Demasiadas solicitudes. Inténtelo de nuevo en {seconds, plural, one {# segundo} other {# segundos}}.
    csrf: El token CSRF falta o ha caducado. Vuelva a cargar la página.
    cross_site: Esta solicitud procede de otro sitio.
    method: Esta ruta admite {allow}, pero no {method}.
    not_acceptable: Este recurso está disponible como {types}.
    host: La cabecera Host no indica un host válido.
    max_url_length: La URL supera los {limit, number} caracteres.
    max_body_size: El contenido supera los {limit, number} bytes.
    max_upload_size: Los archivos subidos superan los {limit, number} bytes.
    max_files: La solicitud tiene más de {limit, plural, one {# archivo} other {# archivos}}.
    max_fields: La solicitud tiene más de {limit, number} campos.
    max_depth: La entrada tiene más de {limit, number} niveles de anidación.
    max_array_length: Una lista tiene más de {limit, number} elementos.
    max_values: La entrada tiene más de {limit, number} valores.
    json: El contenido no es JSON válido.
    json_object: El contenido debe ser un objeto JSON.
    content_type: Envíe JSON o un formulario, e indíquelo en Content-Type.
    compressed: No se admite contenido comprimido. Envíelo sin Content-Encoding.
    charset: No se admite el juego de caracteres {charset}. Envíe UTF-8.
    encoding: La entrada no es {charset} válido.
    boundary: El Content-Type no indica un delimitador multipart válido.
    nameless_part: Una parte del contenido multipart no tiene nombre.
    field_conflict: El campo {field} se indica a la vez como valor y como grupo de campos.
    proto_key: La entrada no puede tener una clave llamada __proto__.
    cut_short: El contenido ha llegado incompleto.

  statuses:
    400: Solicitud incorrecta
    401: Autenticación necesaria
    402: Pago necesario
    403: Acceso denegado
    404: No encontrado
    405: Método no permitido
    406: Formato no disponible
    408: Tiempo agotado
    409: Conflicto
    410: Ya no disponible
    412: Condición previa no cumplida
    413: Contenido demasiado grande
    414: Dirección demasiado larga
    415: Formato no admitido
    416: Rango no disponible
    422: Contenido no procesable
    429: Demasiadas solicitudes
    500: Error interno del servidor
    501: No implementado
    502: Puerta de enlace incorrecta
    503: Servicio no disponible
    504: La puerta de enlace no responde

  # Generators copy these into the application's locale files.
  generated:
    common:
      yes: Sí
      no: No
      cancel: Cancelar
      edit: Editar
      save: Guardar cambios
    scaffold:
      new: Nuevo registro
      create: Crear registro
      edit: Editar registro
      delete: Eliminar este registro
      all: Todos los registros
      empty: Todavía no hay registros.
      created: Se ha creado el registro.
      updated: Se ha actualizado el registro.
      deleted: Se ha eliminado el registro.
    auth:
      sign_in: Iniciar sesión
      sign_up: Registrarse
      sign_out: Cerrar sesión
      create_account: Crear cuenta
      new_here: ¿Es su primera visita?
      have_account: ¿Ya tiene una cuenta?
      welcome: Le damos la bienvenida, {name}.
      welcome_back: Hola de nuevo, {name}.
      signed_out: Ha cerrado la sesión.
      sign_in_first: Inicie sesión primero.
      wrong: El correo electrónico o la contraseña son incorrectos.
      name: Nombre
      email: Correo electrónico
      password: Contraseña
      password_hint: Al menos 12 caracteres.
    mail:
      greeting: "Hola, {name}:"
      body: Escriba aquí su mensaje.
