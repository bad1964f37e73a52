/* R's own main program, so that races.sh can link ThreadSanitizer into it. */
#include <Rembedded.h>
#include <Rinterface.h>

void Rf_mainloop(void);

int main(int count, char **arguments) {
  R_running_as_main_program = 1;
  Rf_initialize_R(count, arguments);
  Rf_mainloop();
  return 0;
}
