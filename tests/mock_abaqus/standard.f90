! Calls UMAT at one point as ABAQUS/Standard does. Standard input gives
!
!     CMNAME
!     NDI NSHR NSTATV NPROPS
!     PROPS STATEV
!     JSTEP(3) JSTEP(4) DTIME TEMP DTEMP DSTRAN DROT      (a line for each call)
!
! and each call prints PNEWDT, SSE, SPD, SCD, STRESS, DDSDDE and STATEV on one line.
program standard
  use, intrinsic :: ieee_exceptions
  implicit none
  character(len=80) :: cmname
  integer :: ndi, nshr, ntens, nstatv, nprops, jstep(4) = 1, kinc = 0, iostat
  double precision, allocatable, dimension(:) :: stress, statev, ddsdde, ddsddt, drplde, stran, &
                                                 dstran, props
  double precision :: sse = 0, spd = 0, scd = 0, rpl, drpldt, time(2) = 0, dtime, temp, dtemp, &
                      predef(1) = 0, dpred(1) = 0, coords(3) = 0, drot(3, 3), pnewdt, &
                      dfgrd(3, 3) = reshape([1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 3])
  logical :: halting(size(ieee_usual))

  read '(a)', cmname
  read *, ndi, nshr, nstatv, nprops
  ntens = ndi + nshr
  allocate (stress(ntens), statev(nstatv), ddsdde(ntens**2), ddsddt(ntens), drplde(ntens), &
            stran(ntens), dstran(ntens), props(nprops), source=0d0)
  read *, props, statev
  do
    read (*, *, iostat=iostat) jstep(3:4), dtime, temp, dtemp, dstran, drot
    if (is_iostat_end(iostat)) exit
    if (iostat /= 0) stop 3
    kinc = kinc + 1
    pnewdt = 1d36
    call umat(stress, statev, ddsdde, sse, spd, scd, rpl, ddsddt, drplde, drpldt, stran, dstran, &
              time, dtime, temp, dtemp, predef, dpred, cmname, ndi, nshr, ntens, nstatv, props, &
              nprops, coords, drot, pnewdt, 1d0, dfgrd, dfgrd, 57, 3, 1, 1, jstep, kinc)
    ! The tests build this program with traps, and the library must leave them on.
    call ieee_get_halting_mode(ieee_usual, halting)
    if (.not. all(halting)) stop 3
    print '(*(es25.16e3))', pnewdt, sse, spd, scd, stress, ddsdde, statev
    if (pnewdt < 1 .or. jstep(4) == 1) cycle
    stran = stran + dstran
    time = time + dtime
  end do
end program
